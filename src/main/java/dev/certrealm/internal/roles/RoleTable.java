package dev.certrealm.internal.roles;

import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.roles.CertificateUser;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A realm's DN file and rules, and the files that they were read from. Immutable. */
public record RoleTable(
    @Nullable DnFile dnFile, List<RuleIndex> rules, boolean groupsAsRoles, List<Path> files) {

  /** Returns the user's roles. */
  public Grants grant(CertificateUser user, DistinguishedName subject) {
    Grants grants = new Grants();
    Candidate candidate = new Candidate(user, subject);
    if (dnFile != null) {
      dnFile.rolesOf(candidate.dn()).forEach(role -> grants.add(role, dnFile.source(), false));
    }
    rules.forEach(index -> index.grant(candidate, grants));
    if (groupsAsRoles) {
      user.groups().stream()
          .filter(RoleNames::isValid)
          .forEach(group -> grants.add(group, "unmapped_groups_as_roles", true));
    }
    return grants;
  }

  /** Says so if the file lists this subject backwards, as openssl prints it by default. */
  public Optional<String> reversedDnHint(DistinguishedName subject) {
    if (dnFile == null) {
      return Optional.empty();
    }
    NormalDn dn = NormalDn.of(subject);
    Set<String> missed = new TreeSet<>(dnFile.rolesOf(dn.reversed()));
    dnFile.rolesOf(dn).forEach(missed::remove);
    return missed.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "%s lists a DN for %s that would match if reversed: it is in the order that openssl prints; write it as pki_dn has it"
                .formatted(dnFile.source(), String.join(", ", missed)));
  }

  boolean hasDns() {
    return dnFile != null && !dnFile.rolesByDn().isEmpty();
  }
}
