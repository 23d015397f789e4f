package dev.certrealm;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.realm.Login;
import java.security.Principal;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A client whose certificate a realm trusts and could name. Deeply immutable; equal by value. */
public final class Authenticated implements AuthenticationResult, Principal {
  static {
    Login.OF.set(result -> result.login);
    Login.TO_RESULT.set(Authenticated::new);
  }

  private final Login login;

  private Authenticated(Login login) {
    this.login = login;
  }

  /** Returns the user name, exactly as the certificate has it. It is unique only within a realm. */
  public String principal() {
    return login.user().principal();
  }

  /** Returns the same as {@link #principal()}. */
  @Override
  public String getName() {
    return principal();
  }

  /** Returns the name of the realm that trusted the chain. */
  public String realm() {
    return login.user().realm();
  }

  /** Returns the user's roles, sorted. There may be none. */
  public Set<String> roles() {
    return login.roles();
  }

  /** Returns the values of the realm's {@code groups_rdn_name}, sorted. There may be none. */
  public Set<String> groups() {
    return login.user().groups();
  }

  /** Returns the full name, where a look-up gave one. */
  public Optional<String> fullName() {
    return Optional.ofNullable(login.fullName());
  }

  /** Returns the email address, where a look-up gave one. */
  public Optional<String> email() {
    return Optional.ofNullable(login.email());
  }

  /**
   * Returns facts about the certificate: the strings {@code pki_dn}, {@code pki_issuer_dn}, {@code
   * pki_serial_number}, {@code pki_cert_fingerprint} and {@code pki_public_key_fingerprint} and,
   * where it has any, the lists {@code pki_san_dns}, {@code pki_san_email}, {@code pki_san_uri},
   * {@code pki_san_upn} and {@code pki_policies}. Where a delegator or proxy passed the chain on,
   * {@code pki_delegated_by_user} and {@code pki_delegated_by_realm} say who. A look-up may add
   * more.
   */
  public Map<String, Object> metadata() {
    return login.user().metadata();
  }

  /**
   * Returns the validated path, from the client's certificate to the anchor. From a realm that
   * relies on a TLS layer that it cannot see, it is the client's certificate alone.
   */
  public List<X509Certificate> chain() {
    return login.chain();
  }

  /**
   * Returns the last second in which every certificate, all revocation data and any token behind
   * this answer is valid.
   */
  public Instant validUntil() {
    return login.validUntil();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Authenticated that
        && principal().equals(that.principal())
        && realm().equals(that.realm())
        && roles().equals(that.roles())
        && groups().equals(that.groups())
        && fullName().equals(that.fullName())
        && email().equals(that.email())
        && metadata().equals(that.metadata())
        && chain().equals(that.chain())
        && validUntil().equals(that.validUntil());
  }

  @Override
  public int hashCode() {
    return Objects.hash(principal(), realm(), roles(), metadata(), validUntil());
  }

  @Override
  public String toString() {
    return SafeText.escape(
        "Authenticated[principal=%s, realm=%s, roles=%s, validUntil=%s]"
            .formatted(SafeText.quote(principal()), realm(), roles(), validUntil()));
  }
}
