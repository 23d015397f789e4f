package dev.certrealm;

import dev.certrealm.diagnostics.Internal;
import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.roles.ApplicationRoles;
import dev.certrealm.roles.CertificateUser;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A client whose certificate a realm trusts and could name. Deeply immutable; equal by value. */
public final class Authenticated implements AuthenticationResult {
  private final CertificateUser user;
  private final Grant grant;

  private final List<X509Certificate> chain;
  private final Instant validUntil;
  private final @Nullable Voucher voucher;

  /** The chain must be immutable already. */
  Authenticated(
      CertificateUser user,
      Grant grant,
      List<X509Certificate> chain,
      Instant validUntil,
      @Nullable Voucher voucher) {
    this.user = user;
    this.grant = grant;

    this.chain = chain;
    this.validUntil = validUntil;
    this.voucher = voucher;
  }

  /** Returns the user name, exactly as the certificate has it. It is unique only within a realm. */
  public String principal() {
    return user.principal();
  }

  /** Returns the name of the realm that trusted the chain. */
  public String realm() {
    return user.realm();
  }

  /** Returns the user's roles, sorted. There may be none. */
  public Set<String> roles() {
    return grant.roles();
  }

  /** Returns the full name, where a look-up gave one. */
  public Optional<String> fullName() {
    return Optional.ofNullable(grant.fullName());
  }

  /** Returns the email address, where a look-up gave one. */
  public Optional<String> email() {
    return Optional.ofNullable(grant.email());
  }

  /**
   * Returns facts about the certificate: the strings {@code pki_dn}, {@code pki_issuer_dn}, {@code
   * pki_cert_fingerprint} and {@code pki_public_key_fingerprint} and, where it has such names, the
   * lists {@code pki_san_dns}, {@code pki_san_email} and {@code pki_san_uri}. Where someone vouched
   * for the chain, {@code pki_delegated_by_user} and {@code pki_delegated_by_realm} say who. A
   * look-up may add more.
   */
  public Map<String, Object> metadata() {
    return user.metadata();
  }

  /**
   * Returns the validated path, from the client's certificate to the anchor. From a realm that
   * relies on a TLS layer that it cannot see, it is the client's certificate alone.
   */
  public List<X509Certificate> chain() {
    return chain;
  }

  /**
   * Returns the last second in which every certificate, all revocation data and any token behind
   * this answer is valid.
   */
  public Instant validUntil() {
    return validUntil;
  }

  /** Returns the roles less those that come from {@code anonymous.roles} alone. */
  @Internal
  public Set<String> ownRoles() {
    return grant.ownRoles();
  }

  /** Returns the name of the look-up that knew the user. */
  @Internal
  public Optional<String> lookup() {
    return Optional.ofNullable(grant.lookup());
  }

  /** Returns who vouched for the chain. */
  @Internal
  public Optional<Voucher> voucher() {
    return Optional.ofNullable(voucher);
  }

  /** Returns this answer, valid no longer than through the given second. */
  @Internal
  public Authenticated endingBy(Instant last) {
    return last.isBefore(validUntil) ? new Authenticated(user, grant, chain, last, voucher) : this;
  }

  CertificateUser user() {
    return user;
  }

  Authenticated plus(ApplicationRoles.Found found) {
    CertificateUser described = user;
    if (!found.profile().metadata().isEmpty()) {
      Map<String, Object> all = new LinkedHashMap<>(metadata());
      all.putAll(found.profile().metadata());
      described =
          new CertificateUser(
              principal(), realm(), user::subject, Collections.unmodifiableMap(all));
    }
    return new Authenticated(described, grant.plus(found), chain, validUntil, voucher);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Authenticated that
        && principal().equals(that.principal())
        && realm().equals(that.realm())
        && roles().equals(that.roles())
        && fullName().equals(that.fullName())
        && email().equals(that.email())
        && metadata().equals(that.metadata())
        && chain.equals(that.chain)
        && validUntil.equals(that.validUntil);
  }

  @Override
  public int hashCode() {
    return Objects.hash(principal(), realm(), roles(), metadata(), validUntil);
  }

  @Override
  public String toString() {
    return SafeText.escape(
        "Authenticated[principal=%s, realm=%s, roles=%s, validUntil=%s]"
            .formatted(SafeText.quote(principal()), realm(), roles(), validUntil));
  }
}
