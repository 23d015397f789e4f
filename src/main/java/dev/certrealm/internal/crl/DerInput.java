package dev.certrealm.internal.crl;

import dev.certrealm.internal.cert.DerOutput;
import dev.certrealm.internal.cert.DerValue;
import dev.certrealm.internal.status.BadDataException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * Walks the outer structure of DER as it streams by. Bouncy Castle's parsers make objects for every
 * value, which for a million entries is most of the time and the memory.
 */
final class DerInput {
  static final int SEQUENCE = DerValue.SEQUENCE;
  private static final int MOST_FIELD_BYTES = 1024 * 1024;

  private final InputStream in;
  private final byte[] buffer = new byte[32 * 1024];
  private int next;
  private int end;
  private long before;

  DerInput(InputStream in) {
    this.in = in;
  }

  long position() {
    return before + next;
  }

  /** Returns the next byte without taking it, or -1 at the end. */
  int peek() throws IOException {
    if (next == end) {
      before += end;
      next = 0;
      end = Math.max(0, in.read(buffer));
    }
    return next == end ? -1 : Byte.toUnsignedInt(buffer[next]);
  }

  int readByte() throws IOException {
    int value = peek();
    if (value < 0) {
      throw cutShort();
    }
    next++;
    return value;
  }

  /** Takes a header with this tag and returns its length. BER's other forms are refused. */
  int readHeader(int tag) throws IOException {
    if (readByte() != tag) {
      throw new BadDataException("it does not have the structure of a CRL");
    }
    int first = readByte();
    if (first < 0x80) {
      return first;
    }
    int bytes = first & 0x7f;
    long length = 0;
    for (int i = 0; i < Math.min(bytes, Integer.BYTES); i++) {
      length = (length << Byte.SIZE) | readByte();
    }
    if (bytes > Integer.BYTES || length < 0x80 || length >> (Byte.SIZE * (bytes - 1)) == 0) {
      throw new BadDataException("it has a length that is not DER");
    }
    if (length > CrlReader.MOST_BYTES) {
      throw BadDataException.overLimit(CrlReader.MOST_BYTES);
    }
    return (int) length;
  }

  /** Takes one small value whole, with its header. */
  byte[] readField() throws IOException {
    int tag = peek();
    int length = readHeader(tag);
    if (length > MOST_FIELD_BYTES) {
      throw new BadDataException("it has a field over the limit of 1 MiB");
    }
    byte[] header = DerOutput.header(tag, length);
    byte[] field = Arrays.copyOf(header, header.length + length);
    readFully(field, header.length, length);
    return field;
  }

  void readFully(byte[] to, int start, int length) throws IOException {
    for (int done = 0; done < length; ) {
      if (peek() < 0) {
        throw cutShort();
      }
      int count = Math.min(length - done, end - next);
      System.arraycopy(buffer, next, to, start + done, count);
      next += count;
      done += count;
    }
  }

  void requireAt(long expected) throws BadDataException {
    if (position() != expected) {
      throw new BadDataException("its lengths do not add up");
    }
  }

  private static BadDataException cutShort() {
    return new BadDataException("it is cut short");
  }
}
