package dev.certrealm.internal.status;

import java.io.IOException;
import java.io.InputStream;

/** A stream that fails, rather than ends, once it has given too much. */
public final class LimitedInput extends InputStream {
  private final InputStream in;
  private final int mostBytes;
  private long count;

  /** {@code declaredBytes} is the size that the source announces, or negative if it does not. */
  public LimitedInput(InputStream in, long declaredBytes, int mostBytes) throws BadDataException {
    if (declaredBytes > mostBytes) {
      throw BadDataException.overLimit(mostBytes);
    }
    this.in = in;
    this.mostBytes = mostBytes;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] to, int start, int length) throws IOException {
    int read = in.read(to, start, length);
    count += Math.max(0, read);
    if (count > mostBytes) {
      throw BadDataException.overLimit(mostBytes);
    }
    return read;
  }
}
