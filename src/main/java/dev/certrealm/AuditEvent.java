package dev.certrealm;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.realm.Call;
import java.math.BigInteger;
import java.net.InetAddress;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/**
 * One authentication, with what an audit log needs beside its result. Immutable. For a rejected
 * client, nobody has confirmed what its certificate says.
 */
public final class AuditEvent {
  static {
    Call.NEW_EVENT.set(AuditEvent::new);
  }

  /** How the chain reached the realms. */
  public enum Arrival {
    /** From a handshake that the application has seen. */
    HANDSHAKE,
    /** In a proxy's header. */
    PROXY,
    /** From a delegator, such as Kibana. */
    DELEGATOR,
    /** From the store, for a bearer token. */
    TOKEN
  }

  private final AuthenticationResult result;
  private final Arrival arrival;
  private final @Nullable InetAddress peer;
  private final @Nullable X509Certificate presented;
  private final Instant time;
  private final Duration duration;

  private AuditEvent(
      AuthenticationResult result,
      Arrival arrival,
      @Nullable InetAddress peer,
      @Nullable X509Certificate presented,
      Instant time,
      Duration duration) {
    this.result = result;
    this.arrival = arrival;
    this.peer = peer;
    this.presented = presented;
    this.time = time;
    this.duration = duration;
  }

  /** Returns what the caller was told. */
  public AuthenticationResult result() {
    return result;
  }

  /** Returns how the chain arrived, or was meant to. */
  public Arrival arrival() {
    return arrival;
  }

  /**
   * Returns the connection's other end, where an HTTP request gave it. Behind a proxy, that is the
   * proxy.
   */
  public Optional<InetAddress> peerAddress() {
    return Optional.ofNullable(peer);
  }

  /** Returns the subject of the presented certificate, if there was one that can be decoded. */
  public Optional<X500Principal> subject() {
    return Optional.ofNullable(presented).map(X509Certificate::getSubjectX500Principal);
  }

  /** Returns that certificate's issuer. */
  public Optional<X500Principal> issuer() {
    return Optional.ofNullable(presented).map(X509Certificate::getIssuerX500Principal);
  }

  /** Returns that certificate's serial number. */
  public Optional<BigInteger> serialNumber() {
    return Optional.ofNullable(presented).map(X509Certificate::getSerialNumber);
  }

  /** Returns when it ended, by the authenticator's clock. */
  public Instant time() {
    return time;
  }

  /** Returns how long it took. */
  public Duration duration() {
    return duration;
  }

  /** Returns one line, in which the client's text is quoted and escaped. */
  @Override
  public String toString() {
    String certificate =
        presented == null
            ? ""
            : ", subject=%s, issuer=%s, serial=%s"
                .formatted(
                    SafeText.quote(presented.getSubjectX500Principal().toString()),
                    SafeText.quote(presented.getIssuerX500Principal().toString()),
                    SafeText.quote(presented.getSerialNumber().toString(16)));
    return "AuditEvent["
        + result
        + ", arrival="
        + arrival
        + (peer == null ? "" : ", peer=" + peer.getHostAddress())
        + certificate
        + ", took="
        + duration
        + "]";
  }
}
