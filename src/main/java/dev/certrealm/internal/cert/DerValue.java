package dev.certrealm.internal.cert;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The place of one value in an array of DER. Certificates, CRLs and OCSP answers are read with this
 * and not with Bouncy Castle, whose versions differ in what they let through, and whose version the
 * application picks.
 */
public final class DerValue {
  public static final int BOOLEAN = 0x01;
  public static final int INTEGER = 0x02;
  public static final int BIT_STRING = 0x03;
  public static final int OCTET_STRING = 0x04;
  public static final int NULL = 0x05;
  public static final int OID = 0x06;
  public static final int ENUMERATED = 0x0a;
  public static final int UTC_TIME = 0x17;
  public static final int GENERALIZED_TIME = 0x18;
  public static final int SEQUENCE = 0x30;
  public static final int SET = 0x31;
  // Add n to these for the context-specific tag [n].
  public static final int PRIMITIVE_FIELD = 0x80;
  public static final int CONSTRUCTED_FIELD = 0xa0;

  private static final int LONG_TAG = 0x1f;
  private static final int MOST_LENGTH_BYTES = 4;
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
    if (length < 0 || length > limit - at) {
      throw notDer();
    }
    this.bytes = bytes;
    this.start = start;
    this.contentStart = at;
    this.end = at + length;
  }

  /** Returns the one value that fills the array. */
  public static DerValue of(byte[] der) throws IOException {
    return filling(der, 0, der.length);
  }

  /** Returns the value that starts there, whatever follows it. */
  public static DerValue startingAt(byte[] bytes, int start) throws IOException {
    return new DerValue(bytes, start, bytes.length);
  }

  private static DerValue filling(byte[] bytes, int start, int end) throws IOException {
    DerValue value = new DerValue(bytes, start, end);
    if (value.end != end) {
      throw notDer();
    }
    return value;
  }

  public int tag() {
    return Byte.toUnsignedInt(bytes[start]);
  }

  public int length() {
    return end - contentStart;
  }

  /** Tells whether its length takes the fewest bytes, as DER has it. */
  boolean hasShortestLength() {
    int lengthBytes = contentStart - start - 2;
    return lengthBytes == 0 || (length() > Byte.MAX_VALUE && bytes[start + 2] != 0);
  }

  public byte contentAt(int index) {
    return bytes[contentStart + index];
  }

  /** Returns the values inside this one, which must have the given tag. */
  public List<DerValue> children(int expectedTag) throws IOException {
    requireTag(expectedTag);
    List<DerValue> children = new ArrayList<>();
    for (DerValue child = childAfter(null); child != null; child = childAfter(child)) {
      children.add(child);
    }
    return children;
  }

  /** Returns the next value inside this one, or the first for null. After the last comes null. */
  @Nullable DerValue childAfter(@Nullable DerValue child) throws IOException {
    int at = child == null ? contentStart : child.end;
    return at < end ? new DerValue(bytes, at, end) : null;
  }

  /** Returns the fields of a SEQUENCE, to be taken in their order. */
  public DerFields fields() throws IOException {
    return fields(SEQUENCE);
  }

  /** Returns the fields of a value that has this tag in place of a SEQUENCE's. */
  public DerFields fields(int expectedTag) throws IOException {
    return new DerFields(requireTag(expectedTag));
  }

  /** Returns the one value inside an explicit tag or an OCTET STRING. */
  public DerValue wrapped() throws IOException {
    return filling(bytes, contentStart, end);
  }

  /** Reads the content of a BOOLEAN. Some CAs write true as 1, as BER allows. */
  public boolean isTrue() throws IOException {
    if (length() != 1) {
      throw notDer();
    }
    return contentAt(0) != 0;
  }

  /** Reads the content of an INTEGER, which must not be padded. */
  public BigInteger integer() throws IOException {
    if (length() == 0 || (length() > 1 && contentAt(0) == (contentAt(1) >> 7))) {
      throw notDer();
    }
    return new BigInteger(bytes, contentStart, length());
  }

  /** Reads a count of certificates. A huge one is capped, which is safe as no path is that long. */
  int count() throws IOException {
    BigInteger count = integer();
    if (count.signum() < 0) {
      throw notDer();
    }
    return count.bitLength() < Integer.SIZE ? count.intValue() : Integer.MAX_VALUE;
  }

  /** Reads a signature. One that is not a whole number of bytes is empty, and matches no key. */
  public byte[] signature() throws IOException {
    requireTag(BIT_STRING);
    boolean isWhole = length() > 0 && contentAt(0) == 0;
    return Arrays.copyOfRange(bytes, isWhole ? contentStart + 1 : end, end);
  }

  /** Reads an OBJECT IDENTIFIER in its dotted form. */
  public String oid() throws IOException {
    return requireTag(OID).oidInContent();
  }

  /** Reads the content of an OBJECT IDENTIFIER (X.690, 8.19), whatever its tag. */
  String oidInContent() throws IOException {
    return Oids.DOTTED.decode(bytes, contentStart, end);
  }

  /** Reads the whole value, unless the same bytes were read lately. */
  <T> T decodeWith(RecentlyDecoded<T> decoder) throws IOException {
    return decoder.decode(bytes, start, end);
  }

  /** Tells whether it is a NULL, as the parameters of many algorithms are. */
  boolean isNull() {
    return tag() == NULL && length() == 0;
  }

  public void writeTo(OutputStream out) throws IOException {
    out.write(bytes, start, end - start);
  }

  public byte[] content() {
    return Arrays.copyOfRange(bytes, contentStart, end);
  }

  public byte[] encoded() {
    return Arrays.copyOfRange(bytes, start, end);
  }

  boolean hasSameBytesAs(DerValue other) {
    return Arrays.equals(bytes, start, end, other.bytes, other.start, other.end);
  }

  public DerValue requireTag(int expected) throws IOException {
    if (tag() != expected) {
      throw notDer();
    }
    return this;
  }

  public static IOException notDer() {
    return new IOException("it is not the DER that belongs there");
  }
}
