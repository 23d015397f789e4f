package dev.certrealm.config;

import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Node;
import dev.certrealm.internal.input.Password;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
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

  /**
   * Hides the end of a key such as "password:secret", where a missing space made the value part of
   * the key.
   */
  static String withoutValue(String key) {
    return key.replaceFirst("(?s)([:= ]).+", "$1...");
  }

  String name() {
    return name;
  }

  boolean isHosted() {
    return origin.host() != null;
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
      report(
          prefix + "<<",
          setting,
          "a merge key works only as a key of its own",
          "write the keys out");
      return;
    }
    Optional<String> meant = Suggestions.nearest(key.split("[:= ]", 2)[0], table.names());
    report(
        prefix.isEmpty() ? withoutValue(spelling) : prefix + withoutValue(key),
        setting,
        "unknown setting" + meant.map(near -> "; did you mean " + near + "?").orElse(""),
        meant.isPresent() ? null : "remove it, or look up the name in docs/settings.md");
  }

  /**
   * Inside braces YAML ends a value at a comma, so this "key" may be the rest of a password and
   * must not be printed.
   */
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

  /** Tells whether a file is set. If not, reports the keys that mean nothing without it. */
  boolean hasFile(Key<Path> file, Key<?>... dependents) {
    for (Key<?> key : dependents) {
      if (has(key) && !has(file)) {
        report(key, "it is set, but " + file.name() + " is not", "set that too, or remove it");
      }
    }
    return has(file);
  }

  /** Reports bad values in keys that Elasticsearch has, and that have no effect here. */
  void checkOnly(Key<?>... keys) {
    Stream.of(keys).forEach(this::get);
  }

  /** Returns the value if it is set and valid. A bad one is reported. */
  <T> Optional<T> get(Key<T> key) {
    Setting setting = settings.get(key.name());
    if (setting == null) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          key.type().parser().parse(new Value(setting.spelling(), setting.value(), origin)));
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
      return key.type().parser().parse(new Value(key.name(), typed, origin));
    } catch (InputException e) {
      throw new IllegalStateException("the default of " + key.name() + " does not parse", e);
    }
  }

  /**
   * Returns a password from its secure key, the secret source or the deprecated plain key, or an
   * empty one if there is none. Returns nothing after reporting a problem.
   */
  Optional<Password> password(Key<Password> secure, Key<Password> deprecated) {
    Optional<Password> supplied;
    try {
      Optional<char[]> secret = origin.secrets().secret(spellingOf(secure.name()));
      if (secret.isEmpty() && !speltPrefix.equals(ourPrefix)) {
        secret = origin.secrets().secret(ourPrefix + "." + secure.name());
      }
      supplied = secret.map(Password::of);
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
          "{} is deprecated; use {} with ${NAME}{}",
          SafeText.escape(spellingOf(deprecated.name())),
          secure.name(),
          origin.host() == null ? " or ${file:PATH}" : "");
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

  Optional<Path[]> paths(Key<List<Path>> key) {
    return get(key).map(paths -> paths.toArray(Path[]::new));
  }

  /** Returns what a builder makes, or nothing after reporting its problems. */
  <T> Optional<T> build(Supplier<T> builder) {
    try {
      return Optional.of(builder.get());
    } catch (ConfigurationException e) {
      adopt(e);
      return Optional.empty();
    }
  }

  /** Reports a builder's problems under the names and lines that the user wrote. */
  private void adopt(ConfigurationException fromBuilder) {
    boolean hadProblems = hasProblems;
    for (Problem problem : fromBuilder.problems()) {
      String key =
          problem.setting().substring(SafeText.escape(ourPrefix).length()).replaceFirst("^\\.", "");
      // A problem with the whole section is probably a consequence of one already reported.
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
      problems.add(
          spellingOf(key),
          problem.message(),
          advice,
          problem.cause().orElse(null),
          setting == null ? 0 : setting.line());
    }
  }

  private String spellingOf(String key) {
    Setting setting = settings.get(key);
    return setting != null ? setting.spelling() : new Problems(speltPrefix).nameOf(key);
  }
}
