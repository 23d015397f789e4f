package dev.certrealm.config;

import dev.certrealm.AuditEvent;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiStatus;
import dev.certrealm.delegation.Delegation;
import dev.certrealm.delegation.Delegator;
import dev.certrealm.delegation.TokenStore;
import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.internal.cert.BouncyCastleJars;
import dev.certrealm.internal.config.DeclaredKey;
import dev.certrealm.internal.config.Host;
import dev.certrealm.internal.config.Loaded;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.Documents;
import dev.certrealm.internal.realm.Monitored;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.roles.RoleMapper;
import dev.certrealm.roles.UserLookup;
import dev.certrealm.tls.TlsConfig;
import java.nio.file.Path;
import java.security.Provider;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Loaded settings, and what they describe. Keep it open for as long as its authenticator is in use:
 * once it is closed, no change of a file takes effect. Thread-safe.
 *
 * <pre>{@code
 * try (PkiConfig config = PkiConfig.load(Path.of("certrealm.yml"))) {
 *   AuthenticationResult result = config.authenticator().authenticate(sslSession);
 * }
 * }</pre>
 */
public final class PkiConfig implements AutoCloseable {
  static {
    Loaded.OF.set(PkiConfig::loaded);
    DeclaredKey.ALL.set(Sections::declaredKeys);
    Loaded.MONITORED.set(config -> config.monitored);
  }

  private final @Nullable Services services;
  private final Map<String, TlsConfig> contexts;
  private final Monitored monitored;
  private final Reloader reloader;
  private final List<RevocationChecker> checkers;

  PkiConfig(
      @Nullable Services services,
      Map<String, TlsConfig> contexts,
      Monitored monitored,
      Reloader reloader,
      List<RevocationChecker> checkers) {
    this.services = services;
    this.contexts = Collections.unmodifiableMap(contexts);
    this.monitored = monitored;
    this.reloader = reloader;
    this.checkers = List.copyOf(checkers);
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

  /**
   * Returns the authenticator over the enabled realms.
   *
   * @throws IllegalStateException if the settings have TLS contexts alone
   */
  public PkiAuthenticator authenticator() {
    return services().authenticator();
  }

  /**
   * Returns delegation to those realms, with its tokens. It throws as {@link #authenticator()}
   * does.
   */
  public Delegation delegation() {
    return services().delegation();
  }

  /** Returns the handler of HTTP requests. It throws as {@link #authenticator()} does. */
  public PkiHandler handler() {
    return services().handler();
  }

  /**
   * Returns the TLS context {@code ssl.NAME}.
   *
   * @throws IllegalArgumentException if it is not set, or is disabled
   */
  public TlsConfig tls(String name) {
    TlsConfig context = contexts.get(name);
    if (context == null) {
      throw new IllegalArgumentException(
          SafeText.escape(
              "ssl."
                  + name
                  + " is not set or is disabled; the TLS contexts are "
                  + contexts.keySet()));
    }
    return context;
  }

  /**
   * Reads again, now, whichever of the files that the settings name have changed. The settings
   * themselves are read only once. A realm's trust, its roles, a CRL file and a TLS context each
   * change whole or not at all.
   *
   * @return the problems of those that keep their last good state; they are logged too
   */
  public List<Problem> reload() {
    return reloader.reload();
  }

  /** Returns how the realms and TLS contexts stand now. It is cheap enough for a health check. */
  public PkiStatus status() {
    return monitored.status();
  }

  /** Ends the threads that reload and fetch. All else goes on working, with what it has. */
  @Override
  public void close() {
    reloader.close();
    checkers.forEach(RevocationChecker::close);
  }

  private Loaded loaded() {
    return new Loaded(monitored.realms(), contexts);
  }

  private Services services() {
    if (services == null) {
      throw new IllegalStateException(
          "the settings have no enabled PKI realm; one starts with"
              + " realms.NAME.certificate_authorities");
    }
    return services;
  }

  /** The parts that exist only if at least one realm is enabled. */
  record Services(PkiAuthenticator authenticator, Delegation delegation, PkiHandler handler) {}

  /** Loads settings. It can be used again, but is not thread-safe. */
  public static final class Loader {
    static {
      Host.LOAD.set(
          (loader, settings, host) ->
              loader.load(() -> Documents.of(settings), Origin.ofHost(host), "the settings"));
    }

    private final List<Consumer<? super AuthenticationResult>> listeners = new ArrayList<>();
    private final List<Consumer<? super AuditEvent>> auditListeners = new ArrayList<>();
    private final Map<String, UserLookup> lookups = new HashMap<>();
    private final List<RoleMapper> mappers = new ArrayList<>();
    private Clock clock = Clock.systemUTC();
    private Map<String, String> environment = System.getenv();
    private SecretSource secrets = setting -> Optional.empty();

    private @Nullable Provider signatureProvider;
    private @Nullable TokenStore tokenStore;
    private @Nullable Function<PkiRequest, Optional<Delegator>> delegatorHook;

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

    /** Adds a listener, as {@link PkiAuthenticator.Builder#auditListener} does. */
    public Loader auditListener(Consumer<? super AuditEvent> listener) {
      auditListeners.add(Objects.requireNonNull(listener, "listener"));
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

    /** Sets who checks signatures, as {@link PkiAuthenticator.Builder#signatureProvider} does. */
    public Loader signatureProvider(Provider provider) {
      this.signatureProvider = Objects.requireNonNull(provider, "provider");
      return this;
    }

    /** Sets where tokens are kept, as {@link Delegation.Builder#tokenStore} does. */
    public Loader tokenStore(TokenStore store) {
      this.tokenStore = Objects.requireNonNull(store, "store");
      return this;
    }

    /**
     * Authenticates delegators in another way, as {@link PkiHandler.Builder#delegatorHook} does.
     */
    public Loader delegatorHook(Function<PkiRequest, Optional<Delegator>> hook) {
      this.delegatorHook = Objects.requireNonNull(hook, "hook");
      return this;
    }

    /**
     * Loads a file: JSON or properties if its name ends so, and otherwise YAML. Relative paths in
     * it start at its folder.
     *
     * @throws ConfigurationException with every problem found
     */
    public PkiConfig load(Path file) {
      Origin origin = Origin.ofFile(file, environment, secrets);
      return load(() -> Documents.read(file), origin, file.toString());
    }

    /**
     * Loads settings from a map, with dotted keys, nested maps or both. Here a {@code secure_*}
     * value may be given as it is.
     *
     * <p>Realms with no {@code order} are tried in the map's order of iteration. That is arbitrary
     * for {@code Map.of} and {@code HashMap}, and may change from one start to the next, so with
     * such a map give each realm an {@code order}.
     *
     * @param folder where relative paths start
     * @throws ConfigurationException with every problem found
     */
    public PkiConfig load(Map<String, ?> settings, Path folder) {
      Origin origin = Origin.ofMap(folder, environment, secrets);
      return load(() -> Documents.of(settings), origin, "the settings");
    }

    private PkiConfig load(Settings.Document document, Origin origin, String source) {
      BouncyCastleJars.requireUsable();
      Problems problems = new Problems();
      Settings settings =
          Settings.read(document, source, "it holds no keys with values, such as realms");
      Origin withReferences = origin.holding(settings);
      // A framework hands over only what is below our prefix, so there every key is ours.
      if (origin.host() == null) {
        settings = MergedHolders.removeFrom(settings);
        StrayRestrictions.report(settings, problems);
      }
      Sections sections = new Sections(settings, withReferences, problems);
      Application application =
          new Application(
              clock,
              lookups,
              mappers,
              listeners,
              auditListeners,
              signatureProvider,
              tokenStore,
              delegatorHook);
      return new Assembly(sections, application, problems).build(source);
    }
  }
}
