package dev.certrealm.diagnostics;

import dev.certrealm.internal.diagnostics.Fault;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One realm's reason for refusing a client. Immutable, and equal by value. */
public final class Refusal {
  private final String realm;
  private final Fault fault;
  private final List<X509Certificate> path;

  static {
    Fault.NEW_REFUSAL.set(Refusal::new);
  }

  /** The path must be immutable already. */
  private Refusal(String realm, Fault fault, List<X509Certificate> path) {
    this.realm = realm;
    this.fault = fault;
    this.path = path;
  }

  /** Returns the name of the realm that refused. */
  public String realm() {
    return realm;
  }

  /** Returns the kind of fault. */
  public Reason reason() {
    return fault.reason();
  }

  /** Returns one line for the operator: the certificate at fault, the fact and the remedy. */
  public String message() {
    return fault.message();
  }

  /**
   * Returns the path that came closest, the client's certificate first, or nothing if that one
   * could not be read. It shows who the client claimed to be; nothing in it is to be trusted.
   */
  public List<X509Certificate> path() {
    return path;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Refusal that
        && realm.equals(that.realm)
        && fault.equals(that.fault)
        && path.equals(that.path);
  }

  @Override
  public int hashCode() {
    return Objects.hash(realm, fault, path);
  }

  @Override
  public String toString() {
    return realm + ": " + reason() + ": " + message();
  }
}
