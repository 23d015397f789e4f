package dev.certrealm.internal.roles;

import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.roles.CertificateUser;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A user as mappings see one. It works each form of the DN out once, and serves one thread. */
final class Candidate {
  static final String GROUPS = "groups";
  static final String METADATA = "metadata.";

  private final CertificateUser user;
  private final DistinguishedName subject;
  private @Nullable NormalDn dn;
  private @Nullable NormalDn looseDn;
  private @Nullable List<String> dnForms;

  Candidate(CertificateUser user, DistinguishedName subject) {
    this.user = user;
    this.subject = subject;
  }

  CertificateUser user() {
    return user;
  }

  NormalDn dn() {
    if (dn == null) {
      dn = NormalDn.of(subject);
    }
    return dn;
  }

  NormalDn looseDn() {
    if (looseDn == null) {
      looseDn = dn().foldedLoosely();
    }
    return looseDn;
  }

  List<String> dnForms() {
    if (dnForms == null) {
      dnForms = DnForms.of(subject, dn());
    }
    return dnForms;
  }

  /** Returns a field other than {@code dn}, or null if it is absent. */
  @Nullable Object field(String name) {
    return switch (name) {
      case "username" -> user.principal();
      case "realm.name" -> user.realm();
      case GROUPS -> List.copyOf(user.groups());
      default ->
          name.startsWith(METADATA) ? user.metadata().get(name.substring(METADATA.length())) : null;
    };
  }
}
