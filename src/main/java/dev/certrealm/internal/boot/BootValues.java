package dev.certrealm.internal.boot;

import dev.certrealm.internal.config.DeclaredKey;
import dev.certrealm.internal.input.InputException;
import java.util.Locale;
import org.springframework.boot.convert.DurationStyle;
import org.springframework.core.env.Environment;

/** Turns a value as Boot would read it into the text that means the same to the loader. */
final class BootValues {
  private BootValues() {}

  static String forLoader(String typed, DeclaredKey key, Environment environment)
      throws InputException {
    if (typed.contains("${file:")) {
      throw new InputException(
          "Boot reads ${file:PATH} as the path itself",
          "import the file with spring.config.import=configtree:, and refer to its property");
    }
    String text = resolve(typed, key, environment);
    String word = text.strip().toLowerCase(Locale.ROOT);
    if (key.name().equals("revocation.cache_dir") && word.startsWith("classpath:")) {
      throw new InputException("the class path cannot be written to", "name a folder on disk");
    }
    String converted =
        switch (key.type()) {
          case "boolean" ->
              word.matches("on|yes|1") ? "true" : word.matches("off|no|0") ? "false" : text;
          case "choice" -> text.replace('-', '_');
          // The loader reads every other duration of Boot's as Boot does.
          case "duration", "duration or off" ->
              word.matches("[1-9]\\d{0,11}(ns|us)?") || text.matches("\\d{1,9}M")
                  ? DurationStyle.SIMPLE.parse(word).toString()
                  : text;
          default -> text;
        };
    // Boot has filled in the references, so the loader must not look for its own.
    return converted.replace("${", "$${");
  }

  private static String resolve(String typed, DeclaredKey key, Environment environment)
      throws InputException {
    try {
      // A password may hold what only looks like a placeholder.
      return key.type().matches("secret|password") && !typed.matches("\\$\\{[^}]*}")
          ? environment.resolvePlaceholders(typed)
          : environment.resolveRequiredPlaceholders(typed);
    } catch (IllegalArgumentException e) {
      // Spring's message quotes the value, which may be a password.
      throw new InputException(
          "a placeholder in it has no value, or refers to itself",
          "set the property or variable that it names, or give a default as in ${NAME:default}");
    }
  }
}
