package dev.certrealm.internal.formats;

import static dev.certrealm.internal.cert.DerValue.OCTET_STRING;
import static dev.certrealm.internal.cert.DerValue.SEQUENCE;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The tags and lengths of a BER value, which show whether it is whole and what kind of thing it is.
 * No content is decoded, so the answer does not depend on how strict a parser is about it. Unlike
 * {@link DerValue} it takes open-ended lengths, which stores and bundles may have.
 *
 * @param tag the first byte of its tag
 * @param end the offset just after it
 * @param parts the values inside it
 */
record Outline(int tag, int end, List<Outline> parts) {
  private static final int CONSTRUCTED = 0x20;
  private static final int LONG_TAG = 0x1f;
  private static final int INDEFINITE = 0x80;
  private static final int MOST_LENGTH_BYTES = 4;
  // A signed message with a time stamp inside it is about 25 deep.
  private static final int DEEPEST = 64;

  /** Returns the value that starts at an offset, if it is whole. */
  static Optional<Outline> at(byte[] bytes, int start) {
    return Optional.ofNullable(read(bytes, start, bytes.length, 0));
  }

  /** Tells whether it is a SEQUENCE whose first parts have these tags. */
  boolean startsWith(int... tags) {
    boolean matches = tag == SEQUENCE && parts.size() >= tags.length;
    for (int i = 0; matches && i < tags.length; i++) {
      matches = parts.get(i).tag == tags[i];
    }
    return matches;
  }

  /** Tells whether it is a SEQUENCE of parts with exactly these tags. */
  boolean is(int... tags) {
    return parts.size() == tags.length && startsWith(tags);
  }

  private static @Nullable Outline read(byte[] bytes, int start, int limit, int depth) {
    if (limit - start < 2 || depth > DEEPEST || (bytes[start] & LONG_TAG) == LONG_TAG) {
      return null;
    }
    int tag = Byte.toUnsignedInt(bytes[start]);
    int form = Byte.toUnsignedInt(bytes[start + 1]);
    int at = start + 2;
    long length = form < INDEFINITE ? form : 0;
    for (int left = form - INDEFINITE; left > 0; left--) {
      if (left > MOST_LENGTH_BYTES || at == limit) {
        return null;
      }
      length = (length << Byte.SIZE) | Byte.toUnsignedInt(bytes[at++]);
    }
    if (length > limit - at) {
      return null;
    }
    boolean isOpen = form == INDEFINITE;
    int end = isOpen ? limit : at + (int) length;
    if ((tag & CONSTRUCTED) == 0) {
      return isOpen ? null : new Outline(tag, end, List.of());
    }
    List<Outline> parts = new ArrayList<>();
    while (isOpen || at < end) {
      Outline part = read(bytes, at, end, depth + 1);
      if (part == null) {
        return null;
      }
      at = part.end;
      if (isOpen && part.tag == 0) {
        break;
      }
      parts.add(part);
    }
    // BER may cut an OCTET STRING into pieces, which makes it no other kind of thing.
    return new Outline(tag == (OCTET_STRING | CONSTRUCTED) ? OCTET_STRING : tag, at, parts);
  }
}
