package dev.certrealm.config;

import dev.certrealm.PkiRealm;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.Password;
import dev.certrealm.internal.path.CertificateSources;
import dev.certrealm.internal.path.TlsLayer;
import dev.certrealm.internal.realm.Realm;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.roles.UserLookup;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Hands each realm's settings to its builder. */
record RealmSettings(
    Application application, List<String> anonymousRoles, List<TlsLayer> tlsLayers) {

  /** True if the realm sets no trust and has no problem, which could be a misspelt trust key. */
  static boolean reliesOnTlsLayer(Section settings) {
    return !settings.hasProblems()
        && Stream.of(RealmKeys.AUTHORITIES, RealmKeys.STORE, RealmKeys.BUNDLE, RealmKeys.PINNED)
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
      Section sameOrder = order.map(place -> byOrder.putIfAbsent(place, realm)).orElse(null);
      if (sameOrder != null) {
        realm.report(
            RealmKeys.ORDER,
            "the realm " + sameOrder.name() + " has the same order",
            "give each realm its own; the lowest is tried first");
      } else if (!realm.has(RealmKeys.ORDER)) {
        realm.report(
            RealmKeys.ORDER,
            "it is missing, and another realm has an order",
            "give every realm an order, or none");
      }
      if (order.isEmpty() || sameOrder != null) {
        unplaced.add(realm);
      }
    }
    // Realms with a bad order are built too, so that one report has their other problems.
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
    roles(settings, realm);
    settings.get(RealmKeys.DELEGATION).ifPresent(realm::allowDelegation);
    settings.get(RealmKeys.CACHE_TTL).ifPresent(realm::cacheTtl);
    settings.get(RealmKeys.CACHE_SIZE).ifPresent(realm::cacheMaxUsers);
    if (reliesOnTlsLayer(settings)) {
      Realm.TRUST_OF.get().apply(realm).trustTlsLayer(tlsLayers);
    }
    return settings.build(realm::build);
  }

  private static void anchors(Section settings, PkiRealm.Builder realm) {
    settings.paths(RealmKeys.AUTHORITIES).ifPresent(realm::certificateAuthorities);
    settings.get(RealmKeys.BUNDLE).ifPresent(Realm.TRUST_OF.get().apply(realm).bundle()::addLive);
    settings.paths(RealmKeys.PINNED).ifPresent(realm::pinnedCertificates);
    settings.paths(RealmKeys.INTERMEDIATES).ifPresent(realm::intermediates);
    if (!settings.hasFile(
        RealmKeys.STORE,
        RealmKeys.STORE_SECRET,
        RealmKeys.STORE_PASSWORD,
        RealmKeys.STORE_TYPE,
        RealmKeys.STORE_ALGORITHM)) {
      return;
    }
    settings.checkOnly(RealmKeys.STORE_TYPE, RealmKeys.STORE_ALGORITHM);
    CertificateSources store = Realm.TRUST_OF.get().apply(realm).store();
    Optional<Password> password =
        settings.password(RealmKeys.STORE_SECRET, RealmKeys.STORE_PASSWORD);
    settings
        .get(RealmKeys.STORE)
        .ifPresent(file -> password.ifPresent(secret -> store.addStore(file, secret)));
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

  private void roles(Section settings, PkiRealm.Builder realm) {
    if (!settings.has(RealmKeys.ROLE_MAPPING)) {
      Realm.ROLES_OF.get().apply(realm).defaultDnFile(settings.byDefault(RealmKeys.ROLE_MAPPING));
    }
    settings.get(RealmKeys.ROLE_MAPPING).ifPresent(realm::roleMappingFile);
    settings.get(RealmKeys.ROLE_RULES).ifPresent(realm::roleRulesFile);
    settings.get(RealmKeys.GROUPS).ifPresent(realm::groupsRdnName);
    settings.get(RealmKeys.UNMAPPED_GROUPS).ifPresent(realm::unmappedGroupsAsRoles);
    application.mappers().forEach(realm::roleMapper);
    for (String name : settings.get(RealmKeys.LOOKUPS).orElse(List.of())) {
      UserLookup lookup = application.lookups().get(name);
      if (lookup != null) {
        realm.userLookup(name, lookup);
      } else {
        Set<String> known = new TreeSet<>(application.lookups().keySet());
        settings.report(
            RealmKeys.LOOKUPS,
            "the application has no look-up named "
                + SafeText.quote(name)
                + (known.isEmpty() ? "" : ", only " + known),
            settings.isHosted()
                ? "declare a UserLookup bean of that name"
                : "give it one with PkiConfig.loader().userLookup(name, lookup)");
      }
    }
  }
}
