package dev.certrealm.roles;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.principal.Metadata;
import dev.certrealm.internal.roles.Roles;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import javax.security.auth.x500.X500Principal;

/** A user whose certificate is trusted, before any roles are given. Immutable. */
public final class CertificateUser {
  static {
    Roles.NEW_USER.set(CertificateUser::new);
  }

  private final String principal;
  private final String realm;
  private final Supplier<X500Principal> subject;
  private final Set<String> groups;
  private final Map<String, Object> metadata;

  /**
   * Takes groups and metadata that are already immutable, and finds the subject only if it is asked
   * for.
   */
  private CertificateUser(
      String principal,
      String realm,
      Supplier<X500Principal> subject,
      Set<String> groups,
      Map<String, Object> metadata) {
    this.principal = principal;
    this.realm = realm;
    this.subject = subject;
    this.groups = groups;
    this.metadata = metadata;
  }

  /** Makes one, to test a {@link RoleMapper} with. */
  public static CertificateUser of(
      String principal, String realm, X500Principal subject, Map<String, ?> metadata) {
    Objects.requireNonNull(subject, "subject");
    return new CertificateUser(
        Objects.requireNonNull(principal, "principal"),
        Objects.requireNonNull(realm, "realm"),
        () -> subject,
        Set.of(),
        Metadata.freeze(metadata));
  }

  /** Returns a copy with these groups, to test a {@link RoleMapper} with. */
  public CertificateUser withGroups(Collection<String> names) {
    return new CertificateUser(
        principal, realm, subject, Collections.unmodifiableSet(new TreeSet<>(names)), metadata);
  }

  /** Returns the user name. It is unique only within a realm. */
  public String principal() {
    return principal;
  }

  /** Returns the name of the realm that trusted the certificate. */
  public String realm() {
    return realm;
  }

  /** Returns the certificate's subject. */
  public X500Principal subject() {
    return subject.get();
  }

  /** Returns the values of the realm's {@code groups_rdn_name}, sorted. There may be none. */
  public Set<String> groups() {
    return groups;
  }

  /** Returns the {@code pki_*} facts that the result will carry. */
  public Map<String, Object> metadata() {
    return metadata;
  }

  @Override
  public String toString() {
    return "CertificateUser[" + SafeText.quote(principal) + " of " + SafeText.quote(realm) + "]";
  }
}
