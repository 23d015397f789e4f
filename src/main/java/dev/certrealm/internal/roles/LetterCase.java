package dev.certrealm.internal.roles;

import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;

/**
 * Changes case letter by letter, and never turns another letter into an ASCII one. Unicode's rules
 * would let a dotless i or the Kelvin sign stand in someone else's name, so only a rule that takes
 * roles away uses them.
 */
final class LetterCase {
  private static final int FIRST_NON_ASCII = 0x80;

  private LetterCase() {}

  static String lower(String text) {
    return map(text, Character::toLowerCase);
  }

  static String upper(String text) {
    return map(text, Character::toUpperCase);
  }

  /** Returns text that is equal where any of Unicode's rules has only case differ. */
  static String foldLoosely(String text) {
    // The small form of a dotted capital I is an i, with or without a further dot.
    return text.toLowerCase(Locale.ROOT).toUpperCase(Locale.ROOT).replace("I\u0307", "I");
  }

  /** Returns the text as it is and in each case by Unicode's rules, as Elasticsearch tries it. */
  static List<String> looseForms(String text) {
    String upper = text.toUpperCase(Locale.ROOT);
    // A capital sigma has two small forms: the first way gives the final one, and the second never.
    return List.of(
        text, text.toLowerCase(Locale.ROOT), upper, upper.toLowerCase(Locale.ROOT), lower(upper));
  }

  private static String map(String text, IntUnaryOperator change) {
    StringBuilder changed = new StringBuilder(text.length());
    for (int at = 0; at < text.length(); ) {
      int from = text.codePointAt(at);
      int to = change.applyAsInt(from);
      changed.appendCodePoint(from >= FIRST_NON_ASCII && to < FIRST_NON_ASCII ? from : to);
      at += Character.charCount(from);
    }
    return changed.toString();
  }
}
