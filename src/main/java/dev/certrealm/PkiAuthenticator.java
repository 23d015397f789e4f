package dev.certrealm;

import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.Fault;
import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Internal;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.diagnostics.Problems;
import dev.certrealm.diagnostics.Unexpected;
import dev.certrealm.trust.SentChain;
import dev.certrealm.trust.TlsLayer;
import dev.certrealm.trust.Verifier;
import java.security.Provider;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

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
  private static final Logger LOG = LoggerFactory.getLogger(PkiAuthenticator.class);

  private final List<PkiRealm> realms;

  private final Realms inOrder;
  private final Clock clock;
  private final List<Consumer<? super AuthenticationResult>> listeners;

  private PkiAuthenticator(Builder builder) {
    this.realms = List.copyOf(builder.realms);
    this.clock = builder.clock;
    this.inOrder =
        new Realms(realms.stream().map(PkiRealm::atWork).toList(), clock, builder.verifier);
    this.listeners = List.copyOf(builder.listeners);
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
    return publish(decide(chain == null ? List.of() : chain, null));
  }

  /**
   * Authenticates the client of a TLS connection that this process accepted.
   *
   * @param session null, as for a plain connection, counts as no certificate
   */
  public AuthenticationResult authenticate(@Nullable SSLSession session) {
    return publish(decide(peerCertificates(session), session));
  }

  /** Judges a chain that arrived in some other way, and tells no listener yet. */
  @Internal
  public AuthenticationResult decide(Presentation presentation) {
    return inOrder.decide(presentation);
  }

  /** Returns the rejection of a chain that never reached the realms, and tells no listener yet. */
  @Internal
  public Rejected refusal(Fault fault) {
    return inOrder.refuse(fault);
  }

  /** Rejects a caller whose chain never reached the realms, and tells the listeners. */
  @Internal
  public Rejected reject(Fault fault) {
    return publish(refusal(fault));
  }

  /** Forgets every cached answer. It reads no file; no {@link #reload()} or expiry needs it. */
  public void clearCache() {
    realms.forEach(realm -> realm.atWork().cache().clear());
  }

  /** Forgets the cached answers for the user of this name, in every realm. */
  public void clearCache(String principal) {
    Objects.requireNonNull(principal, "principal");
    realms.forEach(realm -> realm.atWork().cache().clear(principal));
  }

  /** Returns the figures of all the realms' caches together. */
  public CacheStats cacheStats() {
    return realms.stream()
        .map(realm -> realm.atWork().cache().stats())
        .reduce(CacheStats::plus)
        .orElseThrow();
  }

  /** Returns the source of the time. */
  @Internal
  public Clock clock() {
    return clock;
  }

  /**
   * Reads again whichever of the realms' files have changed. A realm's trust, its roles and its
   * CRLs each change whole or not at all.
   *
   * @return the problems of those that keep their last good state; they are logged too
   */
  public List<Problem> reload() {
    return realms.stream()
        .flatMap(realm -> realm.reloadables().stream())
        .flatMap(unit -> unit.reload().stream())
        .toList();
  }

  /** Returns the realms in order. */
  @Internal
  public List<PkiRealm> realms() {
    return realms;
  }

  private AuthenticationResult decide(
      List<? extends Certificate> sent, @Nullable SSLSession session) {
    try {
      return inOrder.decide(
          new Presentation(SentChain.of(sent), session != null, TlsLayer.of(session), null));
    } catch (FaultException e) {
      return inOrder.refuse(e.fault());
    } catch (RuntimeException e) {
      return inOrder.refuse(Unexpected.fault(e));
    }
  }

  /** Returns what the client of a connection presented, which may be nothing. */
  @Internal
  public static List<Certificate> peerCertificates(@Nullable SSLSession session) {
    try {
      Certificate[] certificates = session == null ? null : session.getPeerCertificates();
      return certificates == null ? List.of() : Arrays.asList(certificates);
    } catch (SSLPeerUnverifiedException e) {
      return List.of();
    }
  }

  /** Tells the listeners of a result, and returns it. */
  @Internal
  public <R extends AuthenticationResult> R publish(R result) {
    for (Consumer<? super AuthenticationResult> listener : listeners) {
      try {
        listener.accept(result);
      } catch (Throwable e) {
        LOG.warn("An authentication listener failed; the result stands", e);
      }
    }
    return result;
  }

  /** Builds a {@link PkiAuthenticator}. Not thread-safe. */
  public static final class Builder {
    private final List<PkiRealm> realms = new ArrayList<>();
    private final List<Consumer<? super AuthenticationResult>> listeners = new ArrayList<>();
    private Clock clock = Clock.systemUTC();

    private Verifier verifier = Verifier.FASTEST;

    private Builder() {}

    /** Adds a realm, which is tried after those added before it. */
    public Builder realm(PkiRealm realm) {
      realms.add(Objects.requireNonNull(realm, "realm"));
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
      for (PkiRealm realm : realms) {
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
