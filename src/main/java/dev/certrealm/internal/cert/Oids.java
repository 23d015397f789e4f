package dev.certrealm.internal.cert;

import java.io.IOException;
import java.math.BigInteger;

/** Decodes OBJECT IDENTIFIERs (X.690, 8.19). Thread-safe. */
final class Oids {
  // The JDK's limit too.
  private static final int MOST_OID_BYTES = 4096;
  // An arc that holds a UUID has 128 bits. The limit is needed since decoding time is quadratic.
  private static final int MOST_ARC_BITS = 256;

  // The same few dozen fill every certificate.
  static final RecentlyDecoded<String> DOTTED = new RecentlyDecoded<>(509, 32, Oids::decode);

  private Oids() {}

  private static String decode(byte[] bytes) throws IOException {
    if (bytes.length == 0 || bytes.length > MOST_OID_BYTES || bytes[bytes.length - 1] < 0) {
      throw DerValue.notDer();
    }
    StringBuilder dotted = new StringBuilder();
    for (int at = 0; at < bytes.length; ) {
      // A leading zero would give one OID a second encoding.
      if (bytes[at] == (byte) 0x80) {
        throw DerValue.notDer();
      }
      BigInteger arc = BigInteger.valueOf(bytes[at] & 0x7f);
      while (bytes[at++] < 0) {
        arc = arc.shiftLeft(7).or(BigInteger.valueOf(bytes[at] & 0x7f));
        if (arc.bitLength() > MOST_ARC_BITS) {
          throw new IOException("an OID has a number of more than 256 bits");
        }
      }
      if (dotted.isEmpty()) {
        // The first number is 40 times the first arc, plus the second.
        int first = arc.bitLength() < Byte.SIZE ? Math.min(arc.intValue() / 40, 2) : 2;
        dotted.append(first);
        arc = arc.subtract(BigInteger.valueOf(40L * first));
      }
      dotted.append('.').append(arc.bitLength() < Long.SIZE ? (Object) arc.longValue() : arc);
    }
    return dotted.toString();
  }
}
