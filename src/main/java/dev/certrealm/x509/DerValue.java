package dev.certrealm.x509;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.BERTags;

/**
 * The place of one value in an array of DER. It finds the parts of a certificate without decoding
 * them all, which would cost a tenth of an RSA log-in.
 */
final class DerValue {
  private static final int LONG_TAG = 0x1f;
  private static final int MOST_LENGTH_BYTES = 3;

  private final byte[] bytes;
  private final int start;
  private final int contentStart;
  private final int end;

  private DerValue(byte[] bytes, int start, int limit) throws IOException {
    if (limit - start < 2 || (bytes[start] & LONG_TAG) == LONG_TAG) {
      throw notDer();
    }
    int at = start + 2;
    int length = bytes[start + 1];
    if (length < 0) {
      int lengthBytes = length & 0x7f;
      if (lengthBytes == 0 || lengthBytes > MOST_LENGTH_BYTES || lengthBytes > limit - at) {
        throw notDer();
      }
      length = 0;
      for (int i = 0; i < lengthBytes; i++) {
        length = (length << Byte.SIZE) | Byte.toUnsignedInt(bytes[at++]);
      }
    }
    if (length > limit - at) {
      throw notDer();
    }
    this.bytes = bytes;
    this.start = start;
    this.contentStart = at;
    this.end = at + length;
  }

  /** Returns the value that the array starts with. */
  static DerValue of(byte[] der) throws IOException {
    return new DerValue(der, 0, der.length);
  }

  int tag() {
    return Byte.toUnsignedInt(bytes[start]);
  }

  int length() {
    return end - contentStart;
  }

  /** Tells whether its length takes the fewest bytes, as DER has it. */
  boolean hasShortestLength() {
    int lengthBytes = contentStart - start - 2;
    return lengthBytes == 0 || (length() > Byte.MAX_VALUE && bytes[start + 2] != 0);
  }

  byte contentAt(int index) {
    return bytes[contentStart + index];
  }

  /** Returns the values inside this one, which must have the given tag. */
  List<DerValue> children(int expectedTag) throws IOException {
    requireTag(expectedTag);
    List<DerValue> children = new ArrayList<>();
    for (int at = contentStart; at < end; at = children.get(children.size() - 1).end) {
      children.add(new DerValue(bytes, at, end));
    }
    return children;
  }

  ASN1ObjectIdentifier oid() throws IOException {
    requireTag(BERTags.OBJECT_IDENTIFIER);
    return ASN1ObjectIdentifier.fromContents(content());
  }

  byte[] content() {
    return Arrays.copyOfRange(bytes, contentStart, end);
  }

  byte[] encoded() {
    return Arrays.copyOfRange(bytes, start, end);
  }

  boolean hasSameBytesAs(DerValue other) {
    return Arrays.equals(bytes, start, end, other.bytes, other.start, other.end);
  }

  void requireTag(int expected) throws IOException {
    if (tag() != expected) {
      throw notDer();
    }
  }

  private static IOException notDer() {
    return new IOException("it is not the DER that belongs there");
  }
}
