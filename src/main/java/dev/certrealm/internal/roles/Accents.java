package dev.certrealm.internal.roles;

import java.text.Normalizer;
import java.util.Optional;

/** Finds accents that are written apart from their letters, as text copied on macOS may have. */
final class Accents {
  static final String APART =
      "has an accent as a separate character, which few certificates do; type the letter again";

  private Accents() {}

  /** Returns the text with each accent joined to its letter, or nothing if it is so already. */
  static Optional<String> joined(String text) {
    String composed = Normalizer.normalize(text, Normalizer.Form.NFC);
    return composed.length() < text.length() ? Optional.of(composed) : Optional.empty();
  }
}
