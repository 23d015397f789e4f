package dev.certrealm.internal.roles;

import dev.certrealm.internal.cert.AttributeTypes;
import dev.certrealm.internal.principal.NamePattern;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells what a pattern over DNs means by its escapes, and which separators are part of a value. */
final class DnPattern {
  // The word after a separator, without its last letter if a regular expression makes that
  // optional.
  private static final Pattern WORD_AHEAD = Pattern.compile(" ?(\\p{L}+)(?![?{]|\\*.*/\\z)");

  // In both dialects, two backslashes match one. So four match a backslash in a value, and two
  // match the start of an escape. One before the bytes of a letter can only be meant as two.
  private static final String BACKSLASH_IN_VALUE = "\\".repeat(4);
  private static final Pattern ESCAPED_LETTERS =
      Pattern.compile(
          Pattern.quote(BACKSLASH_IN_VALUE) + "|((?:\\\\{1,2}[89a-fA-F]\\p{XDigit})++)");
  private static final Pattern PART_OF_ESCAPE = Pattern.compile("\\\\\\\\(?!\\\\?[,+=\"<>;#])");
  // What may as well be the start of a word, as in CORP\admin or CORP\db*, is not among these.
  private static final Pattern SURELY_AN_ESCAPE =
      Pattern.compile(
          """
          \\\\\\\\ (?: [01][0-9a-f] | 7f       # a control character
            | [c-f][0-9] (?!\\p{Alnum})     # a letter's first byte
            | [c-f][a-f] \\\\               # the same, with a further escape
            | \\?\\?                        # any byte, in a wildcard
            | \\[ (?:0-9a-f|a-f0-9) (?:A-F)? \\]  # any byte, as exactly two digits of a class
              (?:\\{2\\} | \\[ (?:0-9a-f|a-f0-9) (?:A-F)? \\]) (?![*+?{])
          )\
          """,
          Pattern.COMMENTS);

  private final String pattern;
  private final boolean isRegex;
  private boolean inQuotes;
  private boolean inSyntax;
  private boolean afterBackslash;

  private DnPattern(String pattern) {
    this.pattern = pattern;
    this.isRegex = NamePattern.isRegex(pattern);
  }

  /**
   * Gives {@link DnForms}' stand-ins to the separators that are in a quoted value, follow a
   * backslash, or come before a word that no attribute's name starts with.
   */
  static String mask(String pattern) {
    return new DnPattern(pattern).masked();
  }

  /** Returns the pattern with the letters that it writes as escapes, such as {@code \c3\a4}. */
  static String withLetters(String pattern) {
    return ESCAPED_LETTERS
        .matcher(pattern)
        .replaceAll(
            run -> {
              String letters = run.group(1) == null ? run.group() : DnForms.decode(run.group(1));
              return Matcher.quoteReplacement(letters.contains("\ufffd") ? run.group() : letters);
            });
  }

  /**
   * Tells whether it has an escape that is no whole letter, such as {@code \c3*}. Where a match
   * takes roles away, any backslash that may start one counts.
   */
  static boolean needsEscapes(String pattern, boolean denies) {
    return (denies ? PART_OF_ESCAPE : SURELY_AN_ESCAPE)
        .matcher(withLetters(pattern).replace(BACKSLASH_IN_VALUE, ""))
        .find();
  }

  private String masked() {
    StringBuilder masked = new StringBuilder();
    int next = 0;
    while (next < pattern.length()) {
      // In both dialects "\\" is one backslash. In Lucene's, a bare quote or plus is syntax.
      boolean isEscaped = pattern.charAt(next) == '\\' && next + 1 < pattern.length();
      next += isEscaped ? 1 : 0;
      char character = pattern.charAt(next++);
      if (isRegex && !isEscaped && "[]{}".indexOf(character) >= 0) {
        inSyntax = character == '[' || character == '{';
      }
      boolean isLiteral = !inSyntax && (isEscaped || !isRegex || "\"+".indexOf(character) < 0);
      if (character == '"' && isLiteral && !afterBackslash) {
        inQuotes = !inQuotes && masked.toString().endsWith("=");
      }
      boolean isInValue =
          inQuotes || afterBackslash || (character != '=' && cannotBeStructure(character, next));
      masked
          .append(isEscaped ? "\\" : "")
          .append(isLiteral && isInValue ? DnForms.standIn(character) : character);
      afterBackslash = character == '\\' && !afterBackslash;
    }
    return masked.toString();
  }

  private boolean cannotBeStructure(char separator, int after) {
    if (separator != ',' && separator != '+') {
      return false;
    }
    Matcher word = WORD_AHEAD.matcher(pattern).region(after, pattern.length());
    return word.lookingAt() && !AttributeTypes.startsAKeyword(word.group(1));
  }
}
