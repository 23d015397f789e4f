package dev.certrealm.config;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Spots a realm's key that a slip has put outside the realm. Passed over as another product's, it
 * would silently lift a restriction, or leave the realm trusting the TLS layer.
 */
final class StrayKeys {
  private static final Set<String> COMMONPLACE =
      Set.of("enabled", "order", "cache.ttl", "cache.max_users");
  private static final Set<String> IN_OTHER_REALM_TYPES =
      Set.of("files.role_mapping", "unmapped_groups_as_roles", "authorization_realms");
  private static final List<String> OTHER_REALM_TYPES =
      List.of("native", "file", "ldap", "active_directory", "saml", "kerberos", "oidc", "jwt");

  private StrayKeys() {}

  /** Returns the realm key that a setting outside our namespaces looks like. */
  static Optional<String> realmKeyIn(String spelling) {
    return RealmKeys.TABLE.allNames().stream().filter(key -> isStray(spelling, key)).findFirst();
  }

  private static boolean isStray(String spelling, String key) {
    if (spelling.equals(key)) {
      return !COMMONPLACE.contains(key);
    } else if (!spelling.endsWith("." + key)) {
      return false;
    }
    String first = Spellings.firstPart(spelling);
    if (Suggestions.isNear(first, "realms")) {
      return true;
    }
    boolean isOtherRealm =
        OTHER_REALM_TYPES.stream()
            .anyMatch(type -> spelling.startsWith(Spellings.ELASTIC_REALMS + type + "."));
    boolean isOursAlone = !COMMONPLACE.contains(key) && !IN_OTHER_REALM_TYPES.contains(key);
    return Suggestions.isNear(first, "xpack")
        && !spelling.contains(".ssl.")
        && (isOursAlone || (spelling.contains(".pki.") && !isOtherRealm));
  }
}
