package dev.certrealm.internal.crl;

import dev.certrealm.internal.status.BadDataException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The decoded bytes of one PEM block after another. It streams, where the reader of certificate
 * files holds several copies of its text, and like that one it never skips a damaged block.
 */
final class PemCrls extends InputStream {
  private static final int MARKER_WINDOW = 32;
  private static final Pattern MARKER =
      Pattern.compile("(?i)(?:(BEGIN|END)\\s+(?:X\\.?509\\s+)?CRL|BEGIN\\s+(PKCS ?#?7))\\z");

  private final InputStream in;
  private final byte[] text = new byte[16 * 1024];
  private int next;
  private int end;
  private boolean isAtLineStart = true;

  // A multiple of four, so that each fill decodes by itself.
  private final byte[] base64 = new byte[16 * 1024];
  private ByteBuffer decoded = ByteBuffer.allocate(0);
  private final boolean isBare;
  private boolean hasBegun;
  private boolean isInBlock;
  private boolean hasBody;

  /** {@code isBare} says that the text is base64 alone, with no markers. */
  PemCrls(InputStream in, boolean isBare) {
    this.in = in;
    this.isBare = isBare;
  }

  /** Moves past other text and other blocks to the next CRL, and tells whether there is one. */
  boolean nextBlock() throws IOException {
    if (isBare && !hasBegun) {
      isInBlock = true;
    } else {
      String marker = nextMarker();
      if ("END".equals(marker)) {
        throw new BadDataException("it has an END line with no BEGIN line");
      }
      isInBlock = marker != null;
    }
    hasBegun = true;
    hasBody = false;
    return isInBlock;
  }

  @Override
  public int read() throws IOException {
    return fill() ? Byte.toUnsignedInt(decoded.get()) : -1;
  }

  @Override
  public int read(byte[] to, int start, int length) throws IOException {
    if (!fill()) {
      return -1;
    }
    int count = Math.min(length, decoded.remaining());
    decoded.get(to, start, count);
    return count;
  }

  private boolean fill() throws IOException {
    if (decoded.hasRemaining()) {
      return true;
    }
    int count = 0;
    while (isInBlock && count < base64.length) {
      int character = nextCharacter();
      if (character < 0 || (character == '-' && hasBody)) {
        isInBlock = false;
        if (!isBare && !"END".equals(nextMarker())) {
          throw new BadDataException("it has a BEGIN line with no END line");
        }
      } else if (character > 'z') {
        throw notBase64();
      } else if (character > ' ' && character != '-') {
        hasBody = true;
        base64[count++] = (byte) character;
      }
    }
    try {
      decoded = Base64.getDecoder().decode(ByteBuffer.wrap(base64, 0, count));
    } catch (IllegalArgumentException e) {
      throw notBase64();
    }
    return decoded.hasRemaining();
  }

  private static BadDataException notBase64() {
    return new BadDataException("it has a block that is not base64 between plain dashes");
  }

  /** Returns BEGIN or END, having passed the label, or null at the end of the text. */
  private @Nullable String nextMarker() throws IOException {
    StringBuilder recent = new StringBuilder();
    for (int character = nextCharacter(); character >= 0; character = nextCharacter()) {
      // A DER file that was joined to a PEM one would otherwise be lost without a word.
      if (character < '\t') {
        throw new BadDataException("it is neither DER nor PEM, or it mixes the two");
      }
      recent.append((char) character).delete(0, Math.max(0, recent.length() - MARKER_WINDOW));
      if (character != 'L' && character != 'l' && character != '7') {
        continue;
      }
      Matcher marker = MARKER.matcher(recent);
      if (marker.find()) {
        if (marker.group(2) != null) {
          throw new BadDataException("it has a PKCS#7 bundle, from which CRLs are not read");
        }
        return marker.group(1).toUpperCase(Locale.ROOT);
      }
    }
    return null;
  }

  /** Leaves out comment lines, and reads an escaped line end as a real one. */
  private int nextCharacter() throws IOException {
    int character = nextByte();
    if (character == '#' && isAtLineStart) {
      while (character >= 0 && character != '\n' && character != '\r') {
        character = nextByte();
      }
    } else if (character == '\\') {
      character = nextByte();
      character = character == 'n' || character == 'r' ? '\n' : character;
    }
    // Bytes past ASCII at the start of a line are a byte-order mark.
    isAtLineStart =
        character == '\n'
            || character == '\r'
            || (isAtLineStart && (character <= ' ' || character > 0x7f));
    return character;
  }

  /** All that matters in PEM is ASCII, so dropping zero bytes reads UTF-16 and UTF-32 too. */
  private int nextByte() throws IOException {
    while (true) {
      if (next == end) {
        next = 0;
        end = Math.max(0, in.read(text));
        if (end == 0) {
          return -1;
        }
      }
      if (text[next++] != 0) {
        return Byte.toUnsignedInt(text[next - 1]);
      }
    }
  }
}
