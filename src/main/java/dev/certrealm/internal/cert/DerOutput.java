package dev.certrealm.internal.cert;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Writes the tag and length that stand before a DER value. */
public final class DerOutput {
  public static final int LONGEST_HEADER = 6;

  private DerOutput() {}

  /** Writes a tag and a length as DER has them, and returns the position after them. */
  public static int writeHeader(int tag, int length, byte[] to, int start) {
    int at = start;
    to[at++] = (byte) tag;
    int bytes = 1;
    if (length > 0x7f) {
      bytes = Integer.BYTES - Integer.numberOfLeadingZeros(length) / Byte.SIZE;
      to[at++] = (byte) (0x80 | bytes);
    }
    for (int i = bytes - 1; i >= 0; i--) {
      to[at++] = (byte) (length >> (Byte.SIZE * i));
    }
    return at;
  }

  public static byte[] header(int tag, int length) {
    byte[] header = new byte[LONGEST_HEADER];
    return Arrays.copyOf(header, writeHeader(tag, length, header, 0));
  }

  /** Returns the value whose content is these parts, one after another. */
  public static byte[] encode(int tag, byte[]... parts) {
    int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
    byte[] header = header(tag, length);
    ByteBuffer value = ByteBuffer.allocate(header.length + length).put(header);
    Arrays.stream(parts).forEach(value::put);
    return value.array();
  }
}
