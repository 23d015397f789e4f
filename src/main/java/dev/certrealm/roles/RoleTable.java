package dev.certrealm.roles;

import dev.certrealm.diagnostics.Internal;
import dev.certrealm.x509.DistinguishedName;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** A realm's DN file and rules, as loaded at one time. Immutable. */
@Internal
public final class RoleTable {
  private final @Nullable DnFile dnFile;
  private final List<RuleMapping> mappings;
  private final List<Path> files;

  RoleTable(@Nullable DnFile dnFile, List<RuleMapping> mappings, List<Path> files) {
    this.dnFile = dnFile;
    this.mappings = List.copyOf(mappings);
    this.files = List.copyOf(files);
  }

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

  /** Returns the files that were read. */
  public List<Path> files() {
    return files;
  }

  boolean hasDns() {
    return dnFile != null && !dnFile.rolesByDn().isEmpty();
  }

  boolean hasDnFile() {
    return dnFile != null;
  }

  private static void give(List<String> roles, String source, Map<String, List<String>> sources) {
    roles.forEach(role -> sources.computeIfAbsent(role, any -> new ArrayList<>(1)).add(source));
  }
}
