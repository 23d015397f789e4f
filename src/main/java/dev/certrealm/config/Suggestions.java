package dev.certrealm.config;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Finds the key that someone meant to type. */
final class Suggestions {
  private static final int LONGEST_COMPARED = 100;

  private Suggestions() {}

  /** Returns the nearest key, if it is near enough to be a typing mistake. */
  static Optional<String> nearest(String typed, Collection<String> keys) {
    return keys.stream()
        .min(Comparator.comparingInt(key -> distance(typed, key)))
        .filter(key -> distance(typed, key) <= Math.max(2, key.length() / 3))
        .or(() -> keys.stream().filter(key -> overlaps(typed, key)).findFirst());
  }

  static boolean isNear(String typed, String word) {
    return distance(typed, word) <= 2;
  }

  /** As with "truststore" for "truststore.path", or "ssl.certificate_authorities". */
  private static boolean overlaps(String typed, String key) {
    return key.startsWith(typed + ".")
        || key.startsWith(typed + "_")
        || key.endsWith("." + typed)
        || typed.endsWith("." + key);
  }

  /** Levenshtein distance, ignoring case. */
  private static int distance(String typed, String key) {
    if (typed.length() > LONGEST_COMPARED) {
      return Integer.MAX_VALUE;
    }
    String from = typed.toLowerCase(Locale.ROOT);
    int[] row = new int[key.length() + 1];
    Arrays.setAll(row, column -> column);
    for (int i = 1; i <= from.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= key.length(); j++) {
        int replaced = diagonal + (from.charAt(i - 1) == key.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[key.length()];
  }
}
