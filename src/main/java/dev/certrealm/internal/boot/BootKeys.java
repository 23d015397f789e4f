package dev.certrealm.internal.boot;

import dev.certrealm.internal.config.DeclaredKey;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Our keys in Boot's spelling. */
final class BootKeys {
  static final String PREFIX = "certrealm";

  private static final List<DeclaredKey> KEYS = DeclaredKey.ALL.get().get();

  // A key's name in a sentence. Part of a file's name or of a quoted value must stay as it is.
  private static final Pattern MENTION =
      Pattern.compile(
          "(?<![\\w/\\\\\"'.:-])((?:realms|ssl)\\.[\\w-]+\\.)?("
              + KEYS.stream().map(key -> Pattern.quote(key.name())).collect(Collectors.joining("|"))
              + ")(?![\\w/-]|\\.\\w)");

  private BootKeys() {}

  /** Finds a key whatever its case and separators, which an environment variable has lost. */
  static Optional<DeclaredKey> find(String namespace, String typed) {
    return KEYS.stream()
        .filter(key -> key.namespace().equals(namespace))
        .filter(key -> uniform(key.name()).equals(uniform(typed)))
        .findFirst();
  }

  static boolean hasNamedSections(String namespace) {
    return !namespace.isEmpty() && KEYS.stream().anyMatch(key -> key.namespace().equals(namespace));
  }

  /** Tells whether any of our keys starts with this word, as with {@code proxy}. */
  static boolean isFirstWord(String word) {
    return hasNamedSections(word)
        || KEYS.stream()
            .anyMatch(key -> key.namespace().isEmpty() && key.name().startsWith(word + "."));
  }

  static String uniform(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[-_.]", "");
  }

  static String dashed(String key) {
    return key.replace('_', '-');
  }

  /** Returns the whole name in Boot of one of our settings. */
  static String nameOf(String setting) {
    String respelt = respell(setting);
    return respelt.startsWith(PREFIX + ".") ? respelt : PREFIX + "." + respelt;
  }

  /** Returns a message with the keys that it mentions in Boot's spelling. */
  static String respell(String message) {
    return MENTION
        .matcher(message)
        .replaceAll(
            key ->
                Matcher.quoteReplacement(
                    (key.group(1) == null ? "" : PREFIX + "." + key.group(1))
                        + dashed(key.group(2))));
  }
}
