package dev.certrealm.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Undoes what editors, shells and configuration tools do to PEM text. */
public final class PemText {
  // As bytes: the byte-order marks of UTF-8 and UTF-16, the zero-width space, and DOS's end mark.
  private static final Pattern INVISIBLE =
      Pattern.compile("\\xef\\xbb\\xbf|\\xff\\xfe|\\xfe\\xff|\\xe2\\x80\\x8b|\\x1a");
  private static final Pattern NO_BREAK_SPACE = Pattern.compile("\\xc2?\\xa0");
  private static final Pattern LINE_END =
      Pattern.compile("(?:\\\\{1,2}r)?\\\\{1,2}n|\\\\{1,2}r|&#(?:10|13|x[aAdD]);");
  private static final Pattern PERCENT_ESCAPE = Pattern.compile("%(\\p{XDigit}{2})");

  // A certificate that is commented out must stay out.
  private static final Pattern COMMENT = Pattern.compile("(?md)^[ \t]*+#.*");

  private PemText() {}

  /**
   * Returns the text without its invisible characters. All that matters in PEM is ASCII, so
   * dropping zero bytes reads UTF-16, UTF-32, any code page, and files joined from several of them.
   */
  public static String plain(byte[] bytes) {
    String text = new String(bytes, ISO_8859_1).replace("\0", "");
    text = INVISIBLE.matcher(text).replaceAll("");
    return NO_BREAK_SPACE.matcher(text).replaceAll(" ");
  }

  /** Returns the text with plain line ends, and each comment cut down to its "#". */
  static String normalise(byte[] bytes) {
    String text = plain(bytes);
    // Only the markers decide whether a file is URL-encoded, so that text printed from a
    // certificate cannot switch decoding on.
    if (text.contains("BEGIN%20") && !text.contains("BEGIN ")) {
      text = PERCENT_ESCAPE.matcher(text).replaceAll(escape -> character(escape.group(1)));
    }
    // Comments are removed before unescaping, so that a "\n" inside one does not end it, and again
    // afterwards for the lines that unescaping reveals.
    text = COMMENT.matcher(text.replace("\r\n", "\n").replace('\r', '\n')).replaceAll("#");
    text = LINE_END.matcher(text).replaceAll("\n").replace("\\/", "/");
    return COMMENT.matcher(text).replaceAll("#");
  }

  private static String character(String hex) {
    return Matcher.quoteReplacement(Character.toString(Integer.parseInt(hex, 16)));
  }
}
