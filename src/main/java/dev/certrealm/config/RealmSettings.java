package dev.certrealm.config;

import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.ConfigurationException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Hands each realm's settings to its builder. */
final class RealmSettings {
  private RealmSettings() {}

  /** Returns the enabled realms in the order in which they are tried. */
  static List<Section> enabledInOrder(Collection<Section> realms) {
    List<Section> enabled =
        realms.stream().filter(realm -> realm.get(RealmKeys.ENABLED).orElse(true)).toList();
    if (enabled.stream().noneMatch(realm -> realm.has(RealmKeys.ORDER))) {
      return enabled;
    }
    Map<Integer, Section> byOrder = new TreeMap<>();
    List<Section> unplaced = new ArrayList<>();
    for (Section realm : enabled) {
      Optional<Integer> order = realm.get(RealmKeys.ORDER);
      Section rival = order.map(place -> byOrder.putIfAbsent(place, realm)).orElse(null);
      if (rival != null) {
        realm.report(
            RealmKeys.ORDER,
            "the realm " + rival.name() + " has the same order",
            "give each realm its own; the lowest is tried first");
      } else if (!realm.has(RealmKeys.ORDER)) {
        realm.report(
            RealmKeys.ORDER,
            "it is missing, and another realm has an order",
            "give every realm an order, or none");
      }
      if (order.isEmpty() || rival != null) {
        unplaced.add(realm);
      }
    }
    // The unplaced are built too, so that their other problems show in the same report.
    return Stream.concat(byOrder.values().stream(), unplaced.stream()).toList();
  }

  /** Returns the realm, or nothing after reporting why it cannot be built. */
  static Optional<PkiRealm> build(
      Section settings, Application application, List<String> anonymousRoles) {
    PkiRealm.Builder realm =
        PkiRealm.builder(settings.name()).anonymousRoles(words(anonymousRoles));
    anchors(settings, realm);
    validation(settings, realm);
    userName(settings, realm);
    RoleSettings.apply(settings, application, realm);
    settings.get(RealmKeys.DELEGATION).ifPresent(realm::allowDelegation);
    settings.get(RealmKeys.CACHE_TTL).ifPresent(realm::cacheTtl);
    settings.get(RealmKeys.CACHE_SIZE).ifPresent(realm::cacheMaxUsers);
    // Only a realm that says nothing about trust, and has no slip in it, relies on the TLS layer.
    if (!settings.hasProblems()
        && Stream.of(RealmKeys.AUTHORITIES, RealmKeys.STORE, RealmKeys.PINNED)
            .noneMatch(settings::has)) {
      realm.trustTlsLayer();
    }
    try {
      return Optional.of(realm.build());
    } catch (ConfigurationException e) {
      settings.adopt(e);
      return Optional.empty();
    }
  }

  private static void anchors(Section settings, PkiRealm.Builder realm) {
    settings
        .get(RealmKeys.AUTHORITIES)
        .map(RealmSettings::paths)
        .ifPresent(realm::certificateAuthorities);
    settings.get(RealmKeys.PINNED).map(RealmSettings::paths).ifPresent(realm::pinnedCertificates);
    settings.get(RealmKeys.INTERMEDIATES).map(RealmSettings::paths).ifPresent(realm::intermediates);
    if (!settings.has(RealmKeys.STORE)) {
      Stream.of(
              RealmKeys.STORE_SECRET,
              RealmKeys.STORE_PASSWORD,
              RealmKeys.STORE_TYPE,
              RealmKeys.STORE_ALGORITHM)
          .filter(settings::has)
          .forEach(
              key ->
                  settings.report(
                      key, "it is set, but truststore.path is not", "set that too, or remove it"));
      return;
    }
    Stream.of(RealmKeys.STORE_TYPE, RealmKeys.STORE_ALGORITHM).forEach(settings::get);
    Optional<char[]> password = settings.password(RealmKeys.STORE_SECRET, RealmKeys.STORE_PASSWORD);
    settings
        .get(RealmKeys.STORE)
        .ifPresent(file -> password.ifPresent(secret -> realm.truststore(file, secret)));
  }

  private static void validation(Section settings, PkiRealm.Builder realm) {
    settings.get(RealmKeys.USAGES).map(RealmSettings::words).ifPresent(realm::extendedKeyUsage);
    settings.get(RealmKeys.ALLOW_LEGACY).ifPresent(realm::allowLegacyAlgorithms);
    settings.get(RealmKeys.POLICIES).map(RealmSettings::words).ifPresent(realm::acceptedPolicies);
    settings.get(RealmKeys.REQUIRE_POLICY).ifPresent(realm::requireExplicitPolicy);
    settings.get(RealmKeys.INHIBIT_MAPPING).ifPresent(realm::inhibitPolicyMapping);
    settings.get(RealmKeys.INHIBIT_ANY).ifPresent(realm::inhibitAnyPolicy);
  }

  private static void userName(Section settings, PkiRealm.Builder realm) {
    settings.get(RealmKeys.RDN_NAME).ifPresent(realm::usernameRdnName);
    settings.get(RealmKeys.RDN_OID).ifPresent(realm::usernameRdnOid);
    settings.get(RealmKeys.SAN).ifPresent(realm::usernameSan);
    settings.get(RealmKeys.PATTERN).ifPresent(realm::usernamePattern);
  }

  private static Path[] paths(List<Path> paths) {
    return paths.toArray(Path[]::new);
  }

  private static String[] words(List<String> words) {
    return words.toArray(String[]::new);
  }
}
