package dev.certrealm.config;

import dev.certrealm.internal.input.Node;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Turns Elasticsearch's names for our settings into ours, and recognises settings of other
 * products.
 */
final class Spellings {
  static final String ELASTIC_REALMS = "xpack.security.authc.realms.";

  private static final Set<String> NAMESPACES =
      Set.of("realms", "ssl", "token", "anonymous", "reload", "delegation", "proxy");
  // Other keys below "operator" may be an application's own, in a file that it shares with us.
  private static final Pattern OPERATOR_ROLES =
      Pattern.compile("(?is)operator\\.al+ow(ed)?[_.-]?rol.*");
  private static final Pattern TYPE_IN_6X =
      Pattern.compile(Pattern.quote(ELASTIC_REALMS) + "([^.]+)\\.type");
  private static final Pattern ELASTIC_SSL =
      Pattern.compile("xpack\\.security\\.(http|transport)\\.ssl(\\..*)?", Pattern.DOTALL);
  // The delete and thread_pool keys tune the upkeep of Elasticsearch's token index.
  private static final Pattern ELASTIC_AUTHC =
      Pattern.compile(
          "xpack\\.security\\.authc\\.(token\\.(?!delete\\.|thread_pool\\.).*|anonymous\\.roles)",
          Pattern.DOTALL);

  private final Map<String, String> realmTypesIn6x = new HashMap<>();

  Spellings(List<Setting> settings) {
    for (Setting setting : settings) {
      Matcher type = TYPE_IN_6X.matcher(setting.spelling());
      if (type.matches() && setting.value() instanceof Node.Scalar value) {
        realmTypesIn6x.put(type.group(1), value.text().strip());
      }
    }
  }

  /** Returns our name for a setting, or nothing if it is another product's. */
  Optional<String> ourName(String spelling) {
    if (NAMESPACES.contains(firstPart(spelling)) || OPERATOR_ROLES.matcher(spelling).matches()) {
      return Optional.of(spelling);
    } else if (spelling.startsWith(ELASTIC_REALMS)) {
      return realmSetting(spelling.substring(ELASTIC_REALMS.length()));
    }
    Matcher ssl = ELASTIC_SSL.matcher(spelling);
    if (ssl.matches()) {
      return Optional.of("ssl." + ssl.group(1) + (ssl.group(2) == null ? "" : ssl.group(2)));
    }
    Matcher authc = ELASTIC_AUTHC.matcher(spelling);
    return authc.matches() ? Optional.of(authc.group(1)) : Optional.empty();
  }

  /** Tells whether this is the {@code type} key, which only says that a 6.x realm is ours. */
  static boolean isRealmType(String spelling) {
    return TYPE_IN_6X.matcher(spelling).matches();
  }

  private Optional<String> realmSetting(String rest) {
    String first = firstPart(rest);
    String type = realmTypesIn6x.get(first);
    if (type != null) {
      return type.equalsIgnoreCase("pki") ? Optional.of("realms." + rest) : Optional.empty();
    }
    return first.equals("pki")
        ? Optional.of("realms" + rest.substring(first.length()))
        : Optional.empty();
  }

  static String firstPart(String name) {
    int dot = name.indexOf('.');
    return dot < 0 ? name : name.substring(0, dot);
  }
}
