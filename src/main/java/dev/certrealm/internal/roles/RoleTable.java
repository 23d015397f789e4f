package dev.certrealm.internal.roles;

import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.roles.CertificateUser;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A realm's DN file and rules, and the files that they were read from. Immutable. */
public record RoleTable(@Nullable DnFile dnFile, List<RuleMapping> mappings, List<Path> files) {

  /** Returns each of the user's roles, with the mappings that give it. */
  public Map<String, List<String>> rolesOf(CertificateUser user, DistinguishedName subject) {
    if (dnFile == null && mappings.isEmpty()) {
      return Map.of();
    }
    Candidate candidate = new Candidate(user, subject);
    Map<String, List<String>> sources = new HashMap<>();
    if (dnFile != null) {
      give(dnFile.rolesOf(candidate.dn()), dnFile.file().toString(), sources);
    }
    for (RuleMapping mapping : mappings) {
      give(mapping.rolesOf(candidate), mapping.source(), sources);
    }
    return sources;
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
                .formatted(dnFile.file(), String.join(", ", missed)));
  }

  boolean hasDns() {
    return dnFile != null && !dnFile.rolesByDn().isEmpty();
  }

  private static void give(List<String> roles, String source, Map<String, List<String>> sources) {
    roles.forEach(role -> sources.computeIfAbsent(role, any -> new ArrayList<>(1)).add(source));
  }
}
