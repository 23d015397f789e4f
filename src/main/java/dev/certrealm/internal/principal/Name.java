package dev.certrealm.internal.principal;

import dev.certrealm.internal.cert.Attribute;
import dev.certrealm.internal.diagnostics.SafeText;
import org.jspecify.annotations.Nullable;

/**
 * Text from a certificate that may be a user name.
 *
 * @param flaw why it names nobody, as in "is blank"; null if it is usable
 */
record Name(String text, @Nullable String flaw) {
  static final Name MISSING = new Name("", "is missing");

  // The Hangul fillers and the empty Braille cell.
  private static final String BLANK_LETTERS = "\u115f\u1160\u3164\uffa0\u2800";

  static Name of(String text) {
    boolean isBlank = true;
    for (int at = 0; at < text.length(); at += Character.charCount(text.codePointAt(at))) {
      if (isControl(text.codePointAt(at))) {
        return new Name(text, "holds a control character: " + SafeText.quote(text));
      }
      isBlank = isBlank && isInvisible(text.codePointAt(at));
    }
    return new Name(text, isBlank ? "is blank" : null);
  }

  static Name of(Attribute attribute) {
    return attribute.isText() ? of(attribute.value()) : new Name("", "is not text");
  }

  /** Takes an IA5String. Other bytes in one have no agreed meaning, and so name nobody. */
  static Name ofAscii(String text) {
    return text.chars().anyMatch(each -> each > 0x7f) ? new Name(text, "is not ASCII") : of(text);
  }

  /** Includes the bidirectional overrides and isolates, which make one name look like another. */
  private static boolean isControl(int codePoint) {
    return SafeText.isControl(codePoint)
        || (codePoint >= 0x202a && codePoint <= 0x202e)
        || (codePoint >= 0x2066 && codePoint <= 0x2069);
  }

  private static boolean isInvisible(int codePoint) {
    return Character.isSpaceChar(codePoint)
        || Character.getType(codePoint) == Character.FORMAT
        || BLANK_LETTERS.indexOf(codePoint) >= 0;
  }
}
