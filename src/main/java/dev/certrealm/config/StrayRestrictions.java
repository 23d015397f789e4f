package dev.certrealm.config;

import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.Node;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds a restriction that has slipped out from below its parent key, and so is not in force.
 * Unlike {@link StrayKeys} it mostly warns, since an application may have its own key of that name.
 */
final class StrayRestrictions {
  private static final Logger LOG = LoggerFactory.getLogger(PkiConfig.class);
  private static final Map<String, String> HOMES =
      Map.of(
          "client_authentication", "ssl.NAME.client_authentication",
          "trust_restrictions", "ssl.NAME.trust_restrictions",
          "verification_mode", "ssl.NAME.verification_mode",
          "supported_protocols", "ssl.NAME.supported_protocols",
          "cipher_suites", "ssl.NAME.cipher_suites",
          "crls", "realms.NAME.revocation.crls",
          "trusted_roles", "proxy.trusted_roles",
          "trusted_addresses", "proxy.trusted_addresses",
          "allowed_roles", "delegation.allowed_roles or operator.allowed_roles");

  // What is left above a TLS key when it, or one of its parents, is indented too little.
  private static final Pattern PARENTS =
      Pattern.compile("^(xpack\\.(security\\.(ssl\\.)?)?)?((http|transport)\\.)?");
  private static final Pattern OPERATOR_ROLES =
      Pattern.compile("(?i)operators?\\.(\\w+[_.-])?roles?(:.*)?");
  // Elasticsearch has no such keys, and no other product has keys there.
  private static final Pattern SURELY_OURS =
      Pattern.compile(
          "xpack\\.security\\.(http|transport)\\."
              + "(client_authentication|trust_restrictions(\\..*)?)");

  private StrayRestrictions() {}

  static void report(Settings settings, Problems problems) {
    Spellings spellings = new Spellings(settings.all());
    for (Setting setting : settings.inForce()) {
      if (spellings.ourName(setting.spelling()).isEmpty()) {
        homeOf(setting).ifPresent(home -> report(setting, home, problems));
      }
    }
  }

  private static void report(Setting setting, String home, Problems problems) {
    String name = Section.withoutValue(setting.spelling());
    boolean isNone =
        setting.value() instanceof Node.Scalar value && value.text().equalsIgnoreCase("none");
    if (SURELY_OURS.matcher(setting.spelling()).matches() && !isNone) {
      problems.add(
          name,
          "it is a TLS setting, but is in no TLS context",
          "indent it below ssl, as in " + name.replaceFirst("http|transport", "$0.ssl"),
          null,
          setting.line());
    } else {
      LOG.warn(
          "The key {}{} is not a certrealm setting; if it is meant as one, it belongs at {}",
          SafeText.quote(name),
          setting.line() > 0 ? " at line " + setting.line() : "",
          home);
    }
  }

  private static Optional<String> homeOf(Setting setting) {
    String spelling = setting.spelling();
    // With no space after its colon, YAML takes a key for the value of its parent.
    String text = setting.value() instanceof Node.Scalar value ? value.text() : "";
    if (OPERATOR_ROLES.matcher(spelling).matches()
        || (text.contains(":") && OPERATOR_ROLES.matcher(spelling + "." + text).matches())) {
      return Optional.of(GlobalKeys.OPERATOR_ROLES.name());
    }
    return Optional.ofNullable(
        HOMES.get(Spellings.firstPart(PARENTS.matcher(spelling).replaceFirst(""))));
  }
}
