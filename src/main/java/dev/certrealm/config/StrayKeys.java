package dev.certrealm.config;

import dev.certrealm.internal.input.Node;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds a realm's key that was put outside the realm by mistake. If it were ignored as another
 * product's key, that would silently lift a restriction, or leave the realm trusting the TLS layer.
 */
final class StrayKeys {
  private static final Set<String> COMMONPLACE =
      Set.of("enabled", "order", "cache.ttl", "cache.max_users");
  private static final Set<String> IN_OTHER_REALM_TYPES =
      Set.of("files.role_mapping", "unmapped_groups_as_roles", "authorization_realms");
  private static final List<String> OTHER_REALM_TYPES =
      List.of("native", "file", "ldap", "active_directory", "saml", "kerberos", "oidc", "jwt");

  // Shorter keys must match exactly: another product's key could be within two edits of one.
  private static final int SHORTEST_DISTINCTIVE = 12;

  private static final String FLATTENED_MERGE_KEY = "<<(\\.\\d+|\\[\\d+\\])?\\.";

  private static final Pattern KEY_AND_NO_BREAK_SPACE = Pattern.compile("([\\w.-]+):\u00a0");

  private StrayKeys() {}

  /** Returns a key that YAML took for its parent's value, since a no-break space follows it. */
  static Optional<String> takenForValueOf(Setting parent) {
    Matcher key =
        KEY_AND_NO_BREAK_SPACE.matcher(
            parent.value() instanceof Node.Scalar value ? value.text() : "");
    return key.lookingAt() ? Optional.of(parent.spelling() + "." + key.group(1)) : Optional.empty();
  }

  /** Returns the realm key that a setting outside our namespaces looks like. */
  static Optional<String> realmKeyIn(String spelling, Set<String> ourRealms) {
    return RealmKeys.TABLE.names().stream()
        .filter(key -> isStray(spelling, key) || namesOurRealm(spelling, key, ourRealms))
        .findFirst();
  }

  /**
   * Returns the names that a setting would give without the dashes of its list, or without the
   * merge keys that a converter has flattened into its name.
   */
  static Stream<String> buriedIn(Setting setting) {
    String name = setting.spelling().replaceAll(FLATTENED_MERGE_KEY, "");
    List<Node> items = setting.value() instanceof Node.Sequence list ? list.items() : List.of();
    return Stream.concat(
        Stream.of(name),
        items.stream()
            .filter(Node.Mapping.class::isInstance)
            .flatMap(item -> Settings.below(name + ".", (Node.Mapping) item).inForce().stream())
            .flatMap(StrayKeys::buriedIn));
  }

  /** As with staff.certificate_authorities, or Elasticsearch's spelling with no "pki." in it. */
  private static boolean namesOurRealm(String spelling, String key, Set<String> ourRealms) {
    if (!spelling.startsWith(Spellings.ELASTIC_REALMS)) {
      return !COMMONPLACE.contains(key)
          && ourRealms.contains(Spellings.firstPart(spelling))
          && spelling.equals(Spellings.firstPart(spelling) + "." + key);
    }
    String type = Spellings.firstPart(spelling.substring(Spellings.ELASTIC_REALMS.length()));
    return spelling.endsWith("." + key)
        && !OTHER_REALM_TYPES.contains(type)
        && (type.equalsIgnoreCase("pki") || ourRealms.contains(type));
  }

  private static boolean isStray(String spelling, String key) {
    if (spelling.equals(key)
        || (key.length() >= SHORTEST_DISTINCTIVE && Suggestions.isNear(spelling, key))) {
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
