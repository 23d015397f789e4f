package dev.certrealm.internal.cli;

import dev.certrealm.Authenticated;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.realm.Authenticator;
import dev.certrealm.internal.realm.Login;
import dev.certrealm.internal.roles.RoleTable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import javax.security.auth.x500.X500Principal;

/**
 * Why a user has each role.
 *
 * @param hint a likely cause of a role that the user lacks
 */
record RoleSources(Map<String, List<String>> byRole, Optional<String> hint) {
  static final RoleSources NONE = new RoleSources(Map.of(), Optional.empty());

  static RoleSources of(Authenticated user, PkiAuthenticator authenticator) throws IOException {
    RoleTable table =
        Authenticator.of(authenticator).realms().stream()
            .filter(realm -> realm.name().equals(user.realm()))
            .findFirst()
            .orElseThrow()
            .roles()
            .table()
            .get();
    X500Principal subject = user.chain().get(0).getSubjectX500Principal();
    DistinguishedName name = DistinguishedName.of(subject.getEncoded());
    Map<String, List<String>> mapped = table.grant(Login.of(user).user(), name).sources();
    Map<String, List<String>> byRole = new TreeMap<>();
    for (String role : user.roles()) {
      byRole.put(
          role, mapped.getOrDefault(role, List.of("anonymous.roles")).stream().distinct().toList());
    }
    return new RoleSources(byRole, table.reversedDnHint(name));
  }
}
