package dev.certrealm.config;

import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.diagnostics.Problems;
import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.input.InputException;
import dev.certrealm.input.Node;
import dev.certrealm.input.Password;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The settings below one prefix. It reports every problem under the name that the user wrote. */
final class Section {
  private static final Logger LOG = LoggerFactory.getLogger(Section.class);

  private final String name;
  private final String ourPrefix;
  private final String speltPrefix;
  private final KeyTable table;
  private final Origin origin;
  private final Problems problems;
  private final Map<String, Setting> settings = new HashMap<>();
  private boolean hasProblems;

  Section(
      String name,
      String ourPrefix,
      String speltPrefix,
      KeyTable table,
      Origin origin,
      Problems problems) {
    this.name = name;
    this.ourPrefix = ourPrefix;
    this.speltPrefix = speltPrefix;
    this.table = table;
    this.origin = origin;
    this.problems = problems;
  }

  /** Cuts a key where a missing space has joined its value, perhaps a password, to it. */
  static String withoutValue(String key) {
    return key.replaceFirst("(?s)([:= ]).+", "$1...");
  }

  String name() {
    return name;
  }

  boolean hasProblems() {
    return hasProblems;
  }

  void put(String key, Setting setting) {
    if (!table.names().contains(key)) {
      refuse(key, setting);
      return;
    }
    Setting earlier = settings.putIfAbsent(key, setting);
    if (earlier != null) {
      String where = earlier.line() > 0 ? " at line " + earlier.line() : "";
      String how = earlier.spelling().equals(setting.spelling()) ? "" : " as " + earlier.spelling();
      report(setting.spelling(), setting, "it is already set" + where + how, "keep one of the two");
    }
  }

  private void refuse(String key, Setting setting) {
    String spelling = setting.spelling();
    String prefix =
        spelling.endsWith(key) ? spelling.substring(0, spelling.length() - key.length()) : "";

    for (String known : table.names()) {
      if (key.startsWith(known + ".")) {
        report(
            prefix + known,
            setting,
            "it has keys below it where its value belongs",
            "check the indentation; if braces are part of the value, put it in single quotes");
        return;
      }
    }
    if (followsPassword(setting)) {
      report(
          prefix + "...",
          setting,
          "a key with no value follows a password",
          "if a comma is part of the password, put the password in single quotes");
      return;
    } else if (key.startsWith("<<")) {
      report(prefix + "<<", setting, "YAML merge keys are not supported", "write the keys out");
      return;
    }
    Optional<String> meant = Suggestions.nearest(key.split("[:= ]", 2)[0], table.names());
    report(
        prefix.isEmpty() ? withoutValue(spelling) : prefix + withoutValue(key),
        setting,
        "unknown setting" + meant.map(near -> "; did you mean " + near + "?").orElse(""),
        meant.isPresent() ? null : "remove it, or look up the name in docs/settings.md");
  }

  /** In braces, YAML ends a value at a comma, and takes the rest of it for a key. */
  private boolean followsPassword(Setting stray) {
    return stray.value() instanceof Node.Scalar value
        && value.kind() == Node.Kind.NULL
        && settings.entrySet().stream()
            .anyMatch(
                each ->
                    each.getKey().matches(".*pass(word|phrase)")
                        && each.getValue().line() == stray.line());
  }

  boolean has(Key<?> key) {
    return settings.containsKey(key.name());
  }

  /** Returns the value if it is set and good. A bad one is reported. */
  <T> Optional<T> get(Key<T> key) {
    Setting setting = settings.get(key.name());
    if (setting == null) {
      return Optional.empty();
    }
    try {
      return Optional.of(key.type().parser().parse(new Value(setting.value(), origin)));
    } catch (InputException e) {
      hasProblems = true;
      e.report(problems, setting.spelling(), setting.line());
      return Optional.empty();
    }
  }

  /** Returns the value that the key is declared to have when it is not set. */
  <T> T byDefault(Key<T> key) {
    Node typed = new Node.Scalar(Objects.requireNonNull(key.byDefault()), Node.Kind.TEXT, 0);
    try {
      return key.type().parser().parse(new Value(typed, origin));
    } catch (InputException e) {
      throw new IllegalStateException("the default of " + key.name() + " does not parse", e);
    }
  }

  /**
   * Returns a password from its secure key, the secret source or its deprecated twin, or an empty
   * one if there is none. Returns nothing after reporting a problem.
   */
  Optional<Password> password(Key<Password> secure, Key<Password> deprecated) {
    Optional<Password> supplied;
    try {
      supplied =
          origin
              .secrets()
              .secret(spellingOf(secure.name()))
              .or(
                  () ->
                      speltPrefix.equals(ourPrefix)
                          ? Optional.empty()
                          : origin.secrets().secret(ourPrefix + "." + secure.name()))
              .map(Password::of);
    } catch (RuntimeException e) {
      hasProblems = true;
      problems.add(spellingOf(secure.name()), "the secret source failed", "check it", e, 0);
      return Optional.empty();
    }
    if (has(deprecated) && (has(secure) || supplied.isPresent())) {
      report(deprecated, "it cannot be set together with " + secure.name(), "remove it");
      return Optional.empty();
    } else if (has(secure) && supplied.isPresent()) {
      report(secure, "it is set here and by the secret source", "keep one of the two");
      return Optional.empty();
    } else if (has(deprecated)) {
      LOG.warn(
          "{} is deprecated; use {} with ${NAME} or ${file:PATH}",
          SafeText.escape(spellingOf(deprecated.name())),
          secure.name());
      return get(deprecated);
    }
    return has(secure) ? get(secure) : supplied.or(() -> Optional.of(Password.NONE));
  }

  void report(Key<?> key, String message, String advice) {
    report(spellingOf(key.name()), settings.get(key.name()), message, advice);
  }

  private void report(
      String spelling, @Nullable Setting setting, String message, @Nullable String advice) {
    hasProblems = true;
    problems.add(spelling, message, advice, null, setting == null ? 0 : setting.line());
  }

  /** Returns a list as the builders take one. */
  Optional<String[]> words(Key<List<String>> key) {
    return get(key).map(words -> words.toArray(String[]::new));
  }

  /** Returns what a builder makes, or nothing after taking over its problems. */
  <T> Optional<T> build(Supplier<T> builder) {
    try {
      return Optional.of(builder.get());
    } catch (ConfigurationException e) {
      adopt(e);
      return Optional.empty();
    }
  }

  /** Takes over a builder's problems, which name their settings in our spelling. */
  void adopt(ConfigurationException fromBuilder) {
    boolean hadProblems = hasProblems;
    for (Problem problem : fromBuilder.problems()) {
      String key =
          problem.setting().substring(SafeText.escape(ourPrefix).length()).replaceFirst("^\\.", "");
      // What the section as a whole lacks may be only what an earlier problem kept from it.
      if (key.isEmpty() && hadProblems) {
        continue;
      }
      Setting setting = settings.get(key);
      String advice =
          problem
              .advice()
              .map(text -> text.replace(ourPrefix + ".", speltPrefix + "."))
              .orElse(null);
      hasProblems = true;
      problems.add(problem.at(spellingOf(key), setting == null ? 0 : setting.line(), advice));
    }
  }

  private String spellingOf(String key) {
    Setting setting = settings.get(key);
    return setting != null ? setting.spelling() : new Problems(speltPrefix).nameOf(key);
  }
}
