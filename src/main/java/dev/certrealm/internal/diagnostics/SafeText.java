package dev.certrealm.internal.diagnostics;

import java.util.Locale;

/** Keeps other people's text from breaking, forging or flooding a line of a log. */
public final class SafeText {
  private static final int LONGEST_QUOTE = 300;

  private SafeText() {}

  /** Returns the text in single quotes, escaped, and cut short if it is long. */
  public static String quote(String text) {
    return "'" + escape(shorten(text, LONGEST_QUOTE)) + "'";
  }

  /** Returns the text with control and invisible characters written as Java escapes. */
  public static String escape(String text) {
    if (text.codePoints().noneMatch(SafeText::isUnprintable)) {
      return text;
    }
    StringBuilder escaped = new StringBuilder();
    for (int codePoint : text.codePoints().toArray()) {
      if (isUnprintable(codePoint)) {
        for (char unit : Character.toChars(codePoint)) {
          escaped.append(String.format(Locale.ROOT, "\\u%04x", (int) unit));
        }
      } else {
        escaped.appendCodePoint(codePoint);
      }
    }
    return escaped.toString();
  }

  /** Tells whether this is a control character, a line or paragraph separator, or half a pair. */
  public static boolean isControl(int codePoint) {
    int type = Character.getType(codePoint);
    return type == Character.CONTROL
        || type == Character.LINE_SEPARATOR
        || type == Character.PARAGRAPH_SEPARATOR
        || type == Character.SURROGATE;
  }

  static String shorten(String text, int length) {
    return text.length() <= length ? text : text.substring(0, length) + "...";
  }

  private static boolean isUnprintable(int codePoint) {
    return isControl(codePoint) || Character.getType(codePoint) == Character.FORMAT;
  }
}
