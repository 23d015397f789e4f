package dev.certrealm;

import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.principal.Metadata;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A client whose certificate a realm trusts and could name. Deeply immutable; equal by value. */
public final class Authenticated implements AuthenticationResult {
  private final String principal;
  private final String realm;
  private final Set<String> roles;
  private final Map<String, Object> metadata;
  private final List<X509Certificate> chain;
  private final Instant validUntil;

  Authenticated(
      String principal,
      String realm,
      Set<String> roles,
      Map<String, ?> metadata,
      List<X509Certificate> chain,
      Instant validUntil) {
    this.principal = principal;
    this.realm = realm;
    this.roles = Collections.unmodifiableSet(new TreeSet<>(roles));
    this.metadata = Metadata.freeze(metadata);
    this.chain = List.copyOf(chain);
    this.validUntil = validUntil;
  }

  /** Returns the user name, exactly as the certificate has it. It is unique only within a realm. */
  public String principal() {
    return principal;
  }

  /** Returns the name of the realm that trusted the chain. */
  public String realm() {
    return realm;
  }

  /** Returns the user's roles, sorted. There may be none. */
  public Set<String> roles() {
    return roles;
  }

  /**
   * Returns facts about the certificate: the strings {@code pki_dn}, {@code pki_issuer_dn}, {@code
   * pki_cert_fingerprint} and {@code pki_public_key_fingerprint} and, where it has such names, the
   * lists {@code pki_san_dns}, {@code pki_san_email} and {@code pki_san_uri}.
   */
  public Map<String, Object> metadata() {
    return metadata;
  }

  /**
   * Returns the validated path, from the client's certificate to the anchor. From a realm that
   * relies on the TLS layer, it is the client's certificate alone.
   */
  public List<X509Certificate> chain() {
    return chain;
  }

  /** Returns the last second in which every certificate behind this answer is valid. */
  public Instant validUntil() {
    return validUntil;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Authenticated that
        && principal.equals(that.principal)
        && realm.equals(that.realm)
        && roles.equals(that.roles)
        && metadata.equals(that.metadata)
        && chain.equals(that.chain)
        && validUntil.equals(that.validUntil);
  }

  @Override
  public int hashCode() {
    return Objects.hash(principal, realm, roles, metadata, chain, validUntil);
  }

  @Override
  public String toString() {
    return SafeText.escape(
        "Authenticated[principal=%s, realm=%s, roles=%s, validUntil=%s]"
            .formatted(SafeText.quote(principal), realm, roles, validUntil));
  }
}
