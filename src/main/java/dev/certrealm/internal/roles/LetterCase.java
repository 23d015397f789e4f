package dev.certrealm.internal.roles;

import java.util.function.IntUnaryOperator;

/**
 * Changes case letter by letter, and never turns another letter into an ASCII one. Unicode's rules
 * would let a dotless i or the Kelvin sign stand in someone else's name.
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
