package dev.certrealm.internal.realm;

import dev.certrealm.AuditEvent;
import dev.certrealm.AuditEvent.Arrival;
import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.Rejected;
import dev.certrealm.internal.Bridge;
import dev.certrealm.internal.diagnostics.Fault;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.realm.Authenticator.RequestSource;
import java.net.InetAddress;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One authentication, from its start until the listeners are told of its result. Not thread-safe.
 */
public final class Call {
  public static final Bridge<EventMaker> NEW_EVENT = new Bridge<>(AuditEvent.class);

  private final Authenticator authenticator;
  private final Listeners listeners;
  private final @Nullable InetAddress peer;
  private final long startNanos;
  private Arrival arrival;
  private @Nullable RequestSource presented;

  Call(
      Authenticator authenticator,
      Listeners listeners,
      Arrival arrival,
      @Nullable InetAddress peer) {
    this.authenticator = authenticator;
    this.listeners = listeners;
    this.arrival = arrival;
    this.peer = peer;
    this.startNanos = listeners.audits() ? System.nanoTime() : 0;
  }

  public @Nullable InetAddress peer() {
    return peer;
  }

  /**
   * Notes how the chain arrives and where it can be read, for a refusal that comes before the
   * realms.
   */
  public Call presenting(Arrival way, @Nullable RequestSource source) {
    arrival = way;
    presented = source;
    return this;
  }

  /** Answers a request, whatever goes wrong. It tells no listener yet. */
  public AuthenticationResult decide(RequestSource source) {
    presented = source;
    return authenticator.decide(source);
  }

  /** Answers a request, and tells the listeners. */
  public AuthenticationResult authenticate(RequestSource source) {
    return publish(decide(source));
  }

  /** Rejects a caller whose chain never reached the realms, and tells the listeners. */
  public Rejected reject(Fault fault) {
    return publish(authenticator.rejection(fault));
  }

  /** Tells the listeners of a result, and returns it. */
  public <R extends AuthenticationResult> R publish(R result) {
    listeners.tell(result);
    if (listeners.audits()) {
      Duration took = Duration.ofNanos(System.nanoTime() - startNanos);
      X509Certificate certificate =
          result instanceof Authenticated user ? user.chain().get(0) : firstPresented();
      listeners.audit(
          NEW_EVENT
              .get()
              .make(result, arrival, peer, certificate, authenticator.clock().instant(), took));
    }
    return result;
  }

  private @Nullable X509Certificate firstPresented() {
    try {
      return presented == null ? null : presented.read().decode(0);
    } catch (FaultException | RuntimeException | StackOverflowError e) {
      // The result already says what is wrong with it.
      return null;
    }
  }

  /** The constructor of {@link AuditEvent}. */
  public interface EventMaker {
    AuditEvent make(
        AuthenticationResult result,
        Arrival arrival,
        @Nullable InetAddress peer,
        @Nullable X509Certificate presented,
        Instant time,
        Duration duration);
  }
}
