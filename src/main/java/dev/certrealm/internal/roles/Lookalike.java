package dev.certrealm.internal.roles;

import dev.certrealm.internal.principal.NamePattern;
import java.text.Normalizer;
import java.util.Optional;
import java.util.regex.Pattern;

/** A way in which pasted text can look like a certificate's name, and yet differ from it. */
enum Lookalike {
  /** Text that was copied on macOS may have these. */
  SEPARATE_ACCENT(
      "has an accent as a separate character, which few certificates do; type the letter again"),
  /** Text that was copied from a web page may have these. */
  NO_BREAK_SPACE("has a no-break space, which few certificates do; type the space again");

  private static final Pattern SPACE = Pattern.compile("[\\u00a0\\u2007\\u202f]");
  // In a regular expression's brackets it may bound a range, which a plain space would change.
  private static final Pattern SPACE_OUTSIDE_BRACKETS =
      Pattern.compile(SPACE.pattern() + "(?![^\\[\\]]*+])");

  private final String warning;

  Lookalike(String warning) {
    this.warning = warning;
  }

  String warning() {
    return warning;
  }

  /** Returns the text as most certificates would spell it, or nothing if it is so already. */
  Optional<String> usualSpellingOf(String text) {
    if (this == SEPARATE_ACCENT) {
      String composed = Normalizer.normalize(text, Normalizer.Form.NFC);
      return composed.length() < text.length() ? Optional.of(composed) : Optional.empty();
    }
    Pattern space = NamePattern.isRegex(text) ? SPACE_OUTSIDE_BRACKETS : SPACE;
    return Optional.of(space.matcher(text).replaceAll(" ")).filter(plain -> !plain.equals(text));
  }
}
