package dev.certrealm.tls;

import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.internal.cert.BouncyCastleJars;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.formats.KeyStoreAnchors;
import dev.certrealm.internal.input.Password;
import dev.certrealm.internal.input.Reloadable;
import dev.certrealm.internal.tls.TlsBuilderAccess;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.X509ExtendedKeyManager;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One TLS context, for servers and clients alike. Its settings never change; what its files hold is
 * read again by {@link #reload()}. Thread-safe.
 *
 * <pre>{@code
 * SSLContext context =
 *     TlsConfig.builder("api")
 *         .certificate(Path.of("server.pem"))
 *         .key(Path.of("server.key"))
 *         .certificateAuthorities(Path.of("ca.pem"))
 *         .build()
 *         .sslContext();
 * }</pre>
 */
public final class TlsConfig {
  private static final Logger LOG = LoggerFactory.getLogger(TlsConfig.class);

  static {
    TlsBuilderAccess.LAYER_OF.set(config -> config.layer);
  }

  private final VerificationMode verificationMode;
  private final boolean isExplicit;
  private final Negotiation negotiation;
  private final CurrentLayer layer;
  private final X509ExtendedKeyManager keyManager;
  private final X509ExtendedTrustManager trustManager;
  private final SSLContext sslContext;

  private TlsConfig(
      Builder builder,
      Negotiation negotiation,
      Reloadable<Material> material,
      String trustSetting) {
    this.verificationMode = builder.verificationMode;
    this.isExplicit = builder.isExplicit;
    this.negotiation = negotiation;
    this.layer = new CurrentLayer(builder.name, material, builder.trustInForce().isSet());
    this.keyManager = new ReloadingKeyManager(material::get);
    this.trustManager = new PeerTrustManager(trustSetting, verificationMode, layer, builder.clock);
    this.sslContext =
        ReloadingContext.of(new JsseContexts(material::get, trustManager), negotiation);
  }

  /** Starts a configuration. Problems are reported as those of the settings {@code ssl.NAME.*}. */
  public static Builder builder(String name) {
    return new Builder(Objects.requireNonNull(name, "name"));
  }

  /** Returns the name. */
  public String name() {
    return layer.name();
  }

  /**
   * Returns the context; always the same one. Its sockets and engines have the configured
   * protocols, suites, client authentication and host name check. It follows each reload, as do its
   * socket factories and listening sockets, and resumes no session from before one.
   */
  public SSLContext sslContext() {
    return sslContext;
  }

  /**
   * Returns a manager of the keys in force, for a stack that makes its own context. Prefer {@link
   * #sslContext()}: another context may resume a session from before a reload.
   */
  public X509ExtendedKeyManager keyManager() {
    return keyManager;
  }

  /**
   * Returns a manager of the trust in force, for a stack that makes its own context. It validates a
   * peer only on its socket or engine: the methods that take neither refuse everyone.
   */
  public X509ExtendedTrustManager trustManager() {
    return trustManager;
  }

  /** Returns new parameters with the protocols, the suites and the client authentication. */
  public SSLParameters serverParameters() {
    return negotiation.parameters();
  }

  /** Returns new parameters with the protocols, the suites and, in full mode, the host check. */
  public SSLParameters clientParameters() {
    SSLParameters parameters = negotiation.parameters();
    parameters.setWantClientAuth(false);
    if (verificationMode == VerificationMode.FULL) {
      parameters.setEndpointIdentificationAlgorithm(Handshake.HOST_CHECK);
    }
    return parameters;
  }

  /** Returns whether, as a server, it asks for client certificates. */
  public ClientAuthentication clientAuthentication() {
    return negotiation.clientAuthentication();
  }

  /** Returns how much of a peer's certificate it checks. */
  public VerificationMode verificationMode() {
    return verificationMode;
  }

  /** Returns the files that it reads. */
  public List<Path> files() {
    return layer.material().files();
  }

  /** Returns the certificates now in force: its own, then those it trusts, less the JDK's CAs. */
  public List<TlsCertificate> certificates() {
    return layer.material().get().certificates();
  }

  /** Tells whether it has a key to present, as a server needs. */
  public boolean hasKey() {
    return certificates().stream().anyMatch(each -> each.use() == TlsCertificate.Use.OWN);
  }

  /** Tells whether any setting was given, as opposed to defaults alone. */
  public boolean isExplicit() {
    return isExplicit;
  }

  /** Tells whether its anchors were named. If not, they are the JDK's and its own certificates. */
  public boolean isTrustExplicit() {
    return layer.isTrustExplicit();
  }

  /**
   * Reads the files again if they have changed. Keys, trust and restrictions change as one or not
   * at all. Open connections stay open.
   *
   * @return the problems that keep the last good state in force; none if all is well
   */
  public List<Problem> reload() {
    return layer.material().reload();
  }

  @Override
  public String toString() {
    return "TlsConfig[" + SafeText.escape(name()) + "]";
  }

  /**
   * Builds a {@link TlsConfig}. Each method stands for the setting of the like name. Passwords may
   * be empty, and are copied. Files are read, and everything is checked, in {@link #build()}. Not
   * thread-safe.
   */
  public static final class Builder {
    static {
      TlsBuilderAccess.OF.set(builder -> builder.new Access());
    }

    private final String name;
    private String prefix;
    private KeySources keys = new KeySources();
    private KeySources defaultKeys = new KeySources();
    private TrustSources trust = new TrustSources();
    private TrustSources defaultTrust = new TrustSources();
    private BiPredicate<String, X509Certificate> keyFilter = (alias, certificate) -> true;
    private String keyAlgorithm = "SunX509";
    private @Nullable Path restrictions;
    private List<RestrictedField> restrictedFields =
        List.of(RestrictedField.OTHER_NAME_COMMON_NAME);
    private @Nullable List<String> usages;
    private @Nullable List<String> acceptedCritical;
    private @Nullable List<String> protocols;
    private @Nullable List<String> cipherSuites;
    private VerificationMode verificationMode = VerificationMode.FULL;
    private ClientAuthentication clientAuthentication;
    private Clock clock = Clock.systemUTC();
    private boolean isExplicit;

    private Builder(String name) {
      this.name = name;
      this.prefix = "ssl." + name;
      this.clientAuthentication =
          switch (name) {
            case "http" -> ClientAuthentication.NONE;
            case "transport" -> ClientAuthentication.REQUIRED;
            default -> ClientAuthentication.OPTIONAL;
          };
    }

    /** Presents the chain in this file. It needs {@link #key(Path)}, which may be the same file. */
    public Builder certificate(Path file) {
      keys.certificateFile = Objects.requireNonNull(file, "file");
      return explicit();
    }

    /** Reads the certificate's private key from this file. */
    public Builder key(Path file) {
      return key(file, new char[0]);
    }

    /** Reads the certificate's private key from this file, which may be encrypted. */
    public Builder key(Path file, char[] passphrase) {
      keys.keyFile = new ProtectedFile(file, Password.of(passphrase));
      return explicit();
    }

    /** Presents this key and chain, in place of any file. */
    public Builder key(PrivateKey key, List<? extends X509Certificate> chain) {
      keys.givenKey = Objects.requireNonNull(key, "key");
      keys.givenChain = List.copyOf(chain);
      return explicit();
    }

    /** Presents the keys in a JKS or PKCS#12 store, in place of a certificate and key. */
    public Builder keystore(Path file, char[] password) {
      return keystore(file, password, password);
    }

    /** Presents the keys in a store where they have a password of their own. */
    public Builder keystore(Path file, char[] password, char[] keyPassword) {
      new Access().keystore(file, Password.of(password), Password.of(keyPassword));
      return explicit();
    }

    /** Uses only the key entries that pass, given their alias and certificate. Default: all. */
    public Builder keystoreFilter(BiPredicate<String, X509Certificate> filter) {
      keyFilter = Objects.requireNonNull(filter, "filter");
      return explicit();
    }

    /** Names the JDK's key manager: SunX509, the default, or PKIX, which heeds the server name. */
    public Builder keystoreAlgorithm(String algorithm) {
      keyAlgorithm = Objects.requireNonNull(algorithm, "algorithm");
      return explicit();
    }

    /**
     * Adds files of trust anchors. With no trust set, the anchors are the JDK's CAs and this
     * context's own certificates.
     */
    public Builder certificateAuthorities(Path... files) {
      trust.addAuthorities(List.of(files), List.of());
      return explicit();
    }

    /** Adds anchors. */
    public Builder certificateAuthorities(Collection<? extends X509Certificate> certificates) {
      trust.addAuthorities(List.of(), List.copyOf(certificates));
      return explicit();
    }

    /** Trusts the anchors in a JKS or PKCS#12 store, in place of certificate authorities. */
    public Builder truststore(Path file, char[] password) {
      trust.store(new ProtectedFile(file, Password.of(password)));
      return explicit();
    }

    /**
     * Trusts the anchors that a loaded store holds now, in place of certificate authorities.
     *
     * @throws IllegalArgumentException if it is not loaded, or has no trusted certificate
     */
    public Builder truststore(KeyStore store) {
      trust.store(KeyStoreAnchors.of(Objects.requireNonNull(store, "store")));
      return explicit();
    }

    /** Takes clients whose path allows any one of these usages. The default is clientAuth alone. */
    public Builder extendedKeyUsageAnyOf(String... namesOrOids) {
      usages = List.of(namesOrOids);
      return explicit();
    }

    /** Lets the extensions with these OIDs be critical on a client's path. The default is none. */
    public Builder acceptedCriticalExtensions(String... oids) {
      acceptedCritical = List.of(oids);
      return explicit();
    }

    /** Accepts only peers with a name that matches this file's {@code trust.subject_name}. */
    public Builder trustRestrictions(Path file) {
      restrictions = Objects.requireNonNull(file, "file");
      return explicit();
    }

    /** Sets which names the restrictions look at. The default is the otherName commonName. */
    public Builder restrictedFields(RestrictedField... fields) {
      restrictedFields = Stream.of(fields).map(Objects::requireNonNull).distinct().toList();
      return explicit();
    }

    /** Sets the protocols. The default is TLSv1.3 and TLSv1.2. */
    public Builder supportedProtocols(String... names) {
      protocols = List.of(names);
      return explicit();
    }

    /** Sets the cipher suites by IANA's names, the best first. The default is the JDK's. */
    public Builder cipherSuites(String... names) {
      cipherSuites = List.of(names);
      return explicit();
    }

    /** Sets how much of a peer's certificate is checked. The default is all of it. */
    public Builder verificationMode(VerificationMode mode) {
      verificationMode = Objects.requireNonNull(mode, "mode");
      return explicit();
    }

    /**
     * Sets what a server asks for. By name, the default is none for http, required for transport,
     * and otherwise optional.
     */
    public Builder clientAuthentication(ClientAuthentication mode) {
      clientAuthentication = Objects.requireNonNull(mode, "mode");
      return explicit();
    }

    /**
     * Sets the time at which handshakes check validity periods. The default is the system clock.
     */
    public Builder clock(Clock source) {
      clock = Objects.requireNonNull(source, "clock");
      return this;
    }

    private Builder explicit() {
      isExplicit = true;
      return this;
    }

    /**
     * Reads the files and builds the configuration. It logs a warning for each certificate that has
     * under 30 days left.
     *
     * @throws ConfigurationException with every problem found
     */
    public TlsConfig build() {
      BouncyCastleJars.requireUsable();
      Problems problems = new Problems(prefix);
      check(problems);
      Negotiation negotiation =
          Negotiation.of(protocols, cipherSuites, clientAuthentication, problems);
      boolean verifies = verificationMode != VerificationMode.NONE;
      MaterialLoader loader =
          new MaterialLoader(
              name,
              (keys.isSet() ? keys : defaultKeys).copy(),
              keyFilter,
              keyAlgorithm,
              verifies ? trustInForce().copy() : null,
              PeerTrust.rules(usages, acceptedCritical, problems),
              restrictions,
              restrictedFields,
              clock);
      Optional<Reloadable<Material>> material =
          Reloadable.load("the TLS keys and trust", loader.files(), loader, problems);
      problems.throwIfAny("the settings of TLS context " + SafeText.quote(name));
      if (!verifies) {
        LOG.warn(
            "TLS context {} has verification_mode none, so anyone can pose as its peer",
            SafeText.quote(name));
      }
      return new TlsConfig(
          this, negotiation, material.orElseThrow(), problems.nameOf(trustInForce().key()));
    }

    private TrustSources trustInForce() {
      return trust.isSet() ? trust : defaultTrust;
    }

    private void check(Problems problems) {
      if (name.isBlank() || !SafeText.escape(name).equals(name)) {
        problems.add("", "a TLS context's name must be printable and not blank", "rename it");
      }
      trustInForce().check(problems);
      if (restrictedFields.isEmpty()) {
        problems.add(
            "trust_restrictions.x509_fields", "it is set but empty", "list a field, or remove it");
      }
      if (restrictions != null && verificationMode == VerificationMode.NONE) {
        problems.add(
            MaterialLoader.RESTRICTIONS,
            "it restricts nothing under verification_mode none, where a peer can claim any name",
            "set verification_mode to certificate or full, or remove it");
      }
    }

    private final class Access implements TlsBuilderAccess {

      @Override
      public void key(Path file, Password passphrase) {
        keys.keyFile = new ProtectedFile(file, passphrase);
      }

      @Override
      public void keystore(Path file, Password password, Password keyPassword) {
        keys.store = new ProtectedFile(file, password);
        keys.storeKeyPassword = keyPassword;
      }

      @Override
      public void truststore(Path file, Password password) {
        trust.store(new ProtectedFile(file, password));
      }

      @Override
      public void startSettings(String settingsPrefix) {
        prefix = settingsPrefix;
        defaultKeys = keys;
        defaultTrust = trust;
        keys = new KeySources();
        trust = new TrustSources();
        isExplicit = false;
      }

      @Override
      public void explicit() {
        isExplicit = true;
      }
    }
  }
}
