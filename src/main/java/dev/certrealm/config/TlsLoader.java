package dev.certrealm.config;

import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.internal.cert.BouncyCastleJars;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.input.Documents;
import dev.certrealm.internal.tls.TlsBuilderAccess;
import dev.certrealm.tls.TlsConfig;
import java.nio.file.Path;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Loads one TLS context from the settings below any prefix, with no realms and no thread. Settings
 * outside the prefix are ignored. It can be used again, but is not thread-safe.
 *
 * <p>Each {@code load} returns nothing only where {@code enabled} is false. With no setting below
 * the prefix it returns the defaults, and {@link TlsConfig#isExplicit()} is false.
 */
public final class TlsLoader {
  private static final String OUR_CONTEXTS = "ssl.";

  private final String prefix;
  private Consumer<? super TlsConfig.Builder> defaults = tls -> {};
  private Clock clock = Clock.systemUTC();
  private Map<String, String> environment = System.getenv();
  private SecretSource secrets = setting -> Optional.empty();

  private TlsLoader(String prefix) {
    this.prefix = prefix;
  }

  /** Starts a loader for a prefix such as {@code reindex.ssl}. It may be empty, or end in a dot. */
  public static TlsLoader under(String prefix) {
    return new TlsLoader(prefix.endsWith(".") ? prefix.substring(0, prefix.length() - 1) : prefix);
  }

  /**
   * Sets the defaults for settings that are absent, and what only code can give, such as a {@link
   * TlsConfig.Builder#keystoreFilter key-store filter}. A key or trust in the settings replaces the
   * default one whole.
   */
  public TlsLoader defaults(Consumer<? super TlsConfig.Builder> defaults) {
    this.defaults = Objects.requireNonNull(defaults, "defaults");
    return this;
  }

  /** Sets the source of the time. The default is the system clock. */
  public TlsLoader clock(Clock clock) {
    this.clock = Objects.requireNonNull(clock, "clock");
    return this;
  }

  /** Sets what {@code ${NAME}} reads. The default is the process's environment. */
  public TlsLoader environment(Map<String, String> variables) {
    this.environment = Map.copyOf(variables);
    return this;
  }

  /** Sets where {@code secure_*} settings come from, by their whole names. The default has none. */
  public TlsLoader secrets(SecretSource secrets) {
    this.secrets = Objects.requireNonNull(secrets, "secrets");
    return this;
  }

  /**
   * Loads from a YAML, JSON or properties file. Relative paths in it start at its folder.
   *
   * @throws ConfigurationException with every problem found
   */
  public Optional<TlsConfig> load(Path file) {
    return load(
        () -> Documents.read(file), Origin.ofFile(file, environment, secrets), file.toString());
  }

  /**
   * Loads from a map, with dotted keys, nested maps or both.
   *
   * @param folder where relative paths start
   * @throws ConfigurationException with every problem found
   */
  public Optional<TlsConfig> load(Map<String, ?> settings, Path folder) {
    Origin origin = Origin.ofMap(folder, environment, secrets);
    return load(() -> Documents.of(settings), origin, "the settings");
  }

  private Optional<TlsConfig> load(Settings.Document document, Origin origin, String source) {
    BouncyCastleJars.requireUsable();
    Problems problems = new Problems();
    Settings settings = Settings.read(document, source, "it holds no keys with values");
    Section section =
        new Section(name(), prefix, prefix, TlsKeys.TABLE, origin.holding(settings), problems);
    settings.inForce().forEach(setting -> addIfBelowPrefix(setting, section, problems));
    settings.reportLost(this::keyOf, problems);
    TlsConfig.Builder builder = TlsConfig.builder(name()).clock(clock);
    defaults.accept(builder);
    TlsBuilderAccess.of(builder).startSettings(prefix);
    Optional<TlsConfig> tls = TlsSettings.build(section, builder);
    problems.throwIfAny(source);
    return tls;
  }

  /**
   * Loads from any source that can be asked for a setting by its whole name. It cannot be asked
   * what else it holds, so a misspelt key goes unnoticed.
   *
   * @param lookup gives text, a list or a {@code char[]}; null where the setting is not set. It is
   *     then asked for {@code key[0]} and {@code key.0}, and so on
   * @param folder where relative paths start
   * @throws ConfigurationException with every problem found
   */
  public Optional<TlsConfig> loadFrom(
      Function<String, ? extends @Nullable Object> lookup, Path folder) {
    Problems problems = new Problems(prefix);
    Map<String, Object> settings = new LinkedHashMap<>();
    for (String key : TlsKeys.TABLE.names()) {
      try {
        Object value = lookup.apply(problems.nameOf(key));
        List<Object> items =
            value == null ? IndexKeys.itemsOf(problems.nameOf(key), lookup) : List.of();
        if (value != null || !items.isEmpty()) {
          settings.put(problems.nameOf(key), value != null ? value : items);
        }
      } catch (RuntimeException e) {
        problems.add(key, "the source of settings failed", "check it", e, 0);
      }
    }
    problems.throwIfAny("the settings");
    return load(settings, folder);
  }

  private void addIfBelowPrefix(Setting setting, Section section, Problems problems) {
    Optional<String> key = keyOf(setting.spelling());
    if (key.isPresent()) {
      section.put(key.get(), setting);
    } else if (setting.spelling().equals(prefix)) {
      problems.add(
          prefix,
          "it holds no TLS settings",
          "indent its keys below it, or remove it",
          null,
          setting.line());
    }
  }

  private Optional<String> keyOf(String spelling) {
    String start = prefix.isEmpty() ? "" : prefix + ".";
    return spelling.startsWith(start)
        ? Optional.of(spelling.substring(start.length()))
        : Optional.empty();
  }

  /** A context that {@link PkiConfig} would know gets the same name, and so the same defaults. */
  private String name() {
    return new Spellings(List.of())
        .ourName(prefix)
        .filter(ours -> ours.startsWith(OUR_CONTEXTS))
        .map(ours -> ours.substring(OUR_CONTEXTS.length()))
        .orElse(prefix.isEmpty() ? "ssl" : prefix);
  }
}
