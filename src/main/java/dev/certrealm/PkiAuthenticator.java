package dev.certrealm;

import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.path.ClientRequest;
import dev.certrealm.internal.realm.Authenticator;
import dev.certrealm.internal.realm.Listeners;
import dev.certrealm.internal.realm.LoadWarnings;
import dev.certrealm.internal.realm.Realm;
import dev.certrealm.internal.realm.RealmCache;
import dev.certrealm.internal.signature.Verifier;
import java.security.Provider;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/**
 * Says whose client certificate this is, by asking realms in order. Thread-safe; build one and keep
 * it. Whatever a client sends, {@code authenticate} returns a result and does not throw.
 *
 * <pre>{@code
 * PkiRealm staff = PkiRealm.builder("staff").certificateAuthorities(Path.of("ca.pem")).build();
 * PkiAuthenticator authenticator = PkiAuthenticator.builder().realm(staff).build();
 * if (authenticator.authenticate(sslSession) instanceof Authenticated user) { ... }
 * }</pre>
 */
public final class PkiAuthenticator {
  static {
    Authenticator.OF.set(outer -> outer.inner);
  }

  private final Authenticator inner;

  private PkiAuthenticator(Builder builder) {
    this.inner =
        new Authenticator(
            builder.realms,
            builder.clock,
            builder.verifier,
            new Listeners(builder.listeners, builder.auditListeners));
  }

  /** Starts an authenticator, which needs at least one realm. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * <strong>Pass only a chain whose handshake you have seen</strong>: a certificate is public, and
   * this method cannot tell whether the client holds its key.
   *
   * @param chain the client's certificate, then any others in any order; null counts as empty
   */
  public AuthenticationResult authenticate(@Nullable List<X509Certificate> chain) {
    return inner.authenticate(() -> ClientRequest.of(chain == null ? List.of() : chain));
  }

  /**
   * Authenticates the client of a TLS connection that this process accepted.
   *
   * @param session null, as for a plain connection, counts as no certificate
   */
  public AuthenticationResult authenticate(@Nullable SSLSession session) {
    return inner.authenticate(() -> ClientRequest.of(session));
  }

  /** Returns how the realms stand now. It is cheap enough for a health check. */
  public PkiStatus status() {
    return inner.monitored().status();
  }

  /** Forgets every cached answer. It reads no file; no {@link #reload()} or expiry needs it. */
  public void clearCache() {
    inner.realms().forEach(inner::clearCache);
  }

  /** Forgets the cached answers for the user of this name, in every realm. */
  public void clearCache(String principal) {
    Objects.requireNonNull(principal, "principal");
    inner.realms().forEach(realm -> realm.cache().clear(principal));
  }

  /** Returns the figures of all the realms' caches together. */
  public CacheStats cacheStats() {
    List<RealmCache> caches = inner.realms().stream().map(Realm::cache).toList();
    return new CacheStats(
        caches.stream().mapToLong(RealmCache::hits).sum(),
        caches.stream().mapToLong(RealmCache::misses).sum(),
        caches.stream().mapToLong(RealmCache::size).sum());
  }

  /**
   * Reads again whichever of the realms' files have changed. A realm's trust, its roles and each
   * CRL file change whole or not at all.
   *
   * @return the problems of those that keep their last good state; they are logged too
   */
  public List<Problem> reload() {
    return inner.realms().stream()
        .flatMap(realm -> realm.reloadables().stream())
        .flatMap(unit -> unit.reload().stream())
        .toList();
  }

  /** Builds a {@link PkiAuthenticator}. Not thread-safe. */
  public static final class Builder {
    private final List<Realm> realms = new ArrayList<>();
    private final List<Consumer<? super AuthenticationResult>> listeners = new ArrayList<>();
    private final List<Consumer<? super AuditEvent>> auditListeners = new ArrayList<>();
    private Clock clock = Clock.systemUTC();

    private Verifier verifier = Verifier.FASTEST;

    private Builder() {}

    /** Adds a realm, which is tried after those added before it. */
    public Builder realm(PkiRealm realm) {
      realms.add(Realm.of(Objects.requireNonNull(realm, "realm")));
      return this;
    }

    /** Sets the source of the time. The default is the system clock. */
    public Builder clock(Clock clock) {
      this.clock = Objects.requireNonNull(clock, "clock");
      return this;
    }

    /**
     * Has this provider, a FIPS or a native one say, check the signatures on certificates and
     * revocation data. It need not be registered. What it lacks goes to the JVM's providers.
     */
    public Builder signatureProvider(Provider provider) {
      this.verifier = new Verifier(Objects.requireNonNull(provider, "provider"));
      return this;
    }

    /**
     * Adds a listener, for audit or metrics, that sees every result on the calling thread. What it
     * throws is logged, and changes no result.
     */
    public Builder listener(Consumer<? super AuthenticationResult> listener) {
      listeners.add(Objects.requireNonNull(listener, "listener"));
      return this;
    }

    /** Adds a listener as {@link #listener} does, which also learns who asked, and how. */
    public Builder auditListener(Consumer<? super AuditEvent> listener) {
      auditListeners.add(Objects.requireNonNull(listener, "listener"));
      return this;
    }

    /**
     * Builds it, and logs a warning for each listed certificate that has under 30 days left.
     *
     * @throws ConfigurationException if there is no realm, or two share a name
     */
    public PkiAuthenticator build() {
      Problems problems = new Problems("realms");
      if (realms.isEmpty()) {
        problems.add("", "there is no realm", "add one with realm(...)");
      }
      Set<String> names = new HashSet<>();
      for (Realm realm : realms) {
        if (!names.add(realm.name())) {
          problems.add(realm.name(), "two realms have this name", "rename one of them");
        }
      }
      problems.throwIfAny("the authenticator's settings");
      LoadWarnings.log(realms, clock.instant());
      return new PkiAuthenticator(this);
    }
  }
}
