package dev.certrealm.internal.cert;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Prepares the text of a name for comparison (RFC 4518), so that letter case, Unicode form,
 * invisible characters and runs of spaces make no difference.
 */
public final class StringPrep {
  private static final int DOTLESS_I = 0x131;
  private static final Pattern SPACE = Pattern.compile("[\\t-\\r\\u0085\\p{Z}]");
  private static final Pattern INVISIBLE =
      Pattern.compile("[\\p{Cc}\\p{Cf}\\u034f\\u1806\\u180b-\\u180d\\ufe00-\\ufe0f\\ufffc]");
  private static final Pattern PROHIBITED = Pattern.compile("[\\p{Cn}\\p{Co}\\p{Cs}\\ufffd]");

  // What can join a run of accents once the invisible characters are gone.
  private static final Pattern LONG_RUN_OF_MARKS =
      Pattern.compile("[\\p{M}\\p{Cc}\\p{Cf}\\u1806\\uff9e\\uff9f\\ufffc]{31}");

  private StringPrep() {}

  /** Returns text that is equal where the RFC has two values match. */
  public static String prepare(String text) {
    if (isPrintableAscii(text)) {
      return withSingleSpaces(text.toLowerCase(Locale.ROOT));
    }
    String mapped = INVISIBLE.matcher(SPACE.matcher(text).replaceAll(" ")).replaceAll("");
    // Twice, since a letter can decompose into capitals, as the sign for megahertz does.
    return withSingleSpaces(decompose(foldCase(decompose(foldCase(mapped)))));
  }

  /** Tells whether it has a character for which the RFC defines no comparison (section 2.4). */
  static boolean hasProhibited(String text) {
    return !isPrintableAscii(text) && PROHIBITED.matcher(text).find();
  }

  /**
   * Tells whether no letter has more than 30 accents, the bound of Unicode's stream-safe text.
   * Normalising takes time by the square of their number.
   */
  static boolean isStreamSafe(String text) {
    return isPrintableAscii(text) || !LONG_RUN_OF_MARKS.matcher(text).find();
  }

  private static boolean isPrintableAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
        return false;
      }
    }
    return true;
  }

  /** The RFC asks for NFKC. NFKD serves as well, since both make the same texts equal. */
  private static String decompose(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKD);
  }

  /**
   * The JDK has no case folding. Going to lower case, to upper and back gives the same groups of
   * letters, sharp s and final sigma included, except that it would turn a dotless i into an i.
   */
  private static String foldCase(String text) {
    StringBuilder folded = new StringBuilder(text.length());
    for (int letter : text.codePoints().toArray()) {
      String lower = Character.toString(letter).toLowerCase(Locale.ROOT);
      (letter == DOTLESS_I ? lower : lower.toUpperCase(Locale.ROOT))
          .codePoints()
          .forEach(each -> folded.appendCodePoint(Character.toLowerCase(each)));
    }
    return folded.toString();
  }

  private static String withSingleSpaces(String text) {
    String stripped = text.strip();
    return stripped.contains("  ") ? stripped.replaceAll(" +", " ") : stripped;
  }
}
