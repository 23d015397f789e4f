package dev.certrealm.config;

import dev.certrealm.PkiRealm;
import dev.certrealm.input.Password;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.trust.TlsLayer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Hands each realm's settings to its builder. */
final class RealmSettings {
  private final Application application;
  private final List<String> anonymousRoles;
  private final List<TlsLayer> tlsLayers;

  RealmSettings(Application application, List<String> anonymousRoles, List<TlsLayer> tlsLayers) {
    this.application = application;
    this.anonymousRoles = anonymousRoles;
    this.tlsLayers = tlsLayers;
  }

  /** Only a realm that says nothing about trust, and has no slip in it, does. */
  static boolean reliesOnTlsLayer(Section settings) {
    return !settings.hasProblems()
        && Stream.of(RealmKeys.AUTHORITIES, RealmKeys.STORE, RealmKeys.PINNED)
            .noneMatch(settings::has);
  }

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
  Optional<PkiRealm> build(Section settings, Consumer<RevocationChecker> toClose) {
    PkiRealm.Builder realm =
        PkiRealm.builder(settings.name()).anonymousRoles(anonymousRoles.toArray(String[]::new));
    anchors(settings, realm);
    validation(settings, realm);
    userName(settings, realm);
    RealmKeys.REVOCATION.build(settings).ifPresent(toClose.andThen(realm::revocation));
    RoleSettings.apply(settings, application, realm);
    settings.get(RealmKeys.DELEGATION).ifPresent(realm::allowDelegation);
    settings.get(RealmKeys.CACHE_TTL).ifPresent(realm::cacheTtl);
    settings.get(RealmKeys.CACHE_SIZE).ifPresent(realm::cacheMaxUsers);
    if (reliesOnTlsLayer(settings)) {
      realm.trustTlsLayer(tlsLayers);
    }
    return settings.build(realm::build);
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
    Optional<Password> password =
        settings.password(RealmKeys.STORE_SECRET, RealmKeys.STORE_PASSWORD);
    settings
        .get(RealmKeys.STORE)
        .ifPresent(file -> password.ifPresent(secret -> realm.truststore(file, secret)));
  }

  private static void validation(Section settings, PkiRealm.Builder realm) {
    settings.words(RealmKeys.USAGES).ifPresent(realm::extendedKeyUsage);
    settings.words(RealmKeys.ANY_USAGE).ifPresent(realm::extendedKeyUsageAnyOf);
    settings.words(RealmKeys.ACCEPTED_CRITICAL).ifPresent(realm::acceptedCriticalExtensions);
    settings.get(RealmKeys.ALLOW_LEGACY).ifPresent(realm::allowLegacyAlgorithms);
    settings.words(RealmKeys.POLICIES).ifPresent(realm::acceptedPolicies);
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
}
