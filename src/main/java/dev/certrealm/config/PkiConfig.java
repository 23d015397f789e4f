package dev.certrealm.config;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.Problems;
import dev.certrealm.input.Documents;
import dev.certrealm.input.InputException;
import dev.certrealm.input.Node;
import dev.certrealm.roles.RoleMapper;
import dev.certrealm.roles.UserLookup;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Loaded settings, and what they describe. Thread-safe.
 *
 * <pre>{@code
 * try (PkiConfig config = PkiConfig.load(Path.of("certrealm.yml"))) {
 *   AuthenticationResult result = config.authenticator().authenticate(sslSession);
 * }
 * }</pre>
 */
public final class PkiConfig implements AutoCloseable {
  private final PkiAuthenticator authenticator;

  private PkiConfig(PkiAuthenticator authenticator) {
    this.authenticator = authenticator;
  }

  /**
   * Loads a YAML, JSON or properties file, with the loader's defaults.
   *
   * @throws ConfigurationException with every problem found
   */
  public static PkiConfig load(Path file) {
    return loader().load(file);
  }

  /** Starts a loader, to set a clock, secrets or listeners, or to load a {@code Map}. */
  public static Loader loader() {
    return new Loader();
  }

  /** Returns the authenticator over the enabled realms. */
  public PkiAuthenticator authenticator() {
    return authenticator;
  }

  /** Releases what the settings hold open. The authenticator goes on working. */
  @Override
  public void close() {
    // Every file is read whole while loading, and no thread is started.
  }

  /** Loads settings. It can be used again, but is not thread-safe. */
  public static final class Loader {
    private final List<Consumer<? super AuthenticationResult>> listeners = new ArrayList<>();
    private final Map<String, UserLookup> lookups = new HashMap<>();
    private final List<RoleMapper> mappers = new ArrayList<>();
    private Clock clock = Clock.systemUTC();
    private Map<String, String> environment = System.getenv();
    private SecretSource secrets = setting -> Optional.empty();

    private Loader() {}

    /** Sets the source of the time. The default is the system clock. */
    public Loader clock(Clock clock) {
      this.clock = Objects.requireNonNull(clock, "clock");
      return this;
    }

    /** Sets what {@code ${NAME}} reads. The default is the process's environment. */
    public Loader environment(Map<String, String> variables) {
      this.environment = Map.copyOf(variables);
      return this;
    }

    /** Sets where {@code secure_*} settings come from. The default has none. */
    public Loader secrets(SecretSource secrets) {
      this.secrets = Objects.requireNonNull(secrets, "secrets");
      return this;
    }

    /** Adds a listener, as {@link PkiAuthenticator.Builder#listener} does. */
    public Loader listener(Consumer<? super AuthenticationResult> listener) {
      listeners.add(Objects.requireNonNull(listener, "listener"));
      return this;
    }

    /** Supplies the look-up that {@code authorization_realms} knows by this name. */
    public Loader userLookup(String name, UserLookup lookup) {
      lookups.put(Objects.requireNonNull(name, "name"), Objects.requireNonNull(lookup, "lookup"));
      return this;
    }

    /** Adds a source of roles to every realm that has no {@code authorization_realms}. */
    public Loader roleMapper(RoleMapper mapper) {
      mappers.add(Objects.requireNonNull(mapper, "mapper"));
      return this;
    }

    /**
     * Loads a file: JSON or properties if its name ends so, and otherwise YAML. Relative paths in
     * it start at its folder.
     *
     * @throws ConfigurationException with every problem found
     */
    public PkiConfig load(Path file) {
      Path folder = Objects.requireNonNullElse(file.getParent(), file.getFileSystem().getPath(""));
      Origin origin = new Origin(folder, true, environment, secrets);
      return load(() -> Documents.read(file), origin, file.toString());
    }

    /**
     * Loads settings from a map, with dotted keys, nested maps or both. Here a {@code secure_*}
     * value may be given as it is.
     *
     * @param folder where relative paths start
     * @throws ConfigurationException with every problem found
     */
    public PkiConfig load(Map<String, ?> settings, Path folder) {
      Origin origin =
          new Origin(Objects.requireNonNull(folder, "folder"), false, environment, secrets);
      return load(() -> Documents.of(settings), origin, "the settings");
    }

    private PkiConfig load(Document document, Origin origin, String source) {
      Problems problems = new Problems();
      Sections sections;
      try {
        if (!(document.read() instanceof Node.Mapping settings)) {
          throw new InputException(
              "it holds no keys with values, such as realms",
              "write key: value, with the space; key=value needs a name that ends in .properties");
        }
        sections = new Sections(settings, origin, problems);
      } catch (InputException e) {
        e.report(problems, "");
        throw problems.toException(source);
      }
      List<Section> realms = RealmSettings.enabledInOrder(sections.realms());
      if (realms.isEmpty() && problems.count() == 0) {
        problems.add(
            "realms",
            sections.realms().isEmpty() ? "there is no PKI realm" : "every realm is disabled",
            "a realm starts with realms.NAME.certificate_authorities: ca.pem");
      }
      PkiAuthenticator.Builder authenticator = PkiAuthenticator.builder().clock(clock);
      listeners.forEach(authenticator::listener);
      Application application = new Application(clock, lookups, mappers, listeners);
      List<String> anonymous = sections.global().get(GlobalKeys.ANONYMOUS_ROLES).orElse(List.of());
      realms.forEach(
          realm ->
              RealmSettings.build(realm, application, anonymous).ifPresent(authenticator::realm));
      problems.throwIfAny(source);
      return new PkiConfig(authenticator.build());
    }

    private interface Document {
      Node read() throws InputException;
    }
  }
}
