package dev.certrealm.internal.path;

import dev.certrealm.internal.cert.AttributeTypes;
import dev.certrealm.internal.cert.KeyPurposes;
import dev.certrealm.internal.checks.KeyUsageCheck;
import dev.certrealm.internal.checks.PathRules;
import dev.certrealm.internal.checks.PolicyInputs;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.Reloadable;
import dev.certrealm.internal.path.ListedCertificate.Role;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gathers a realm's trust settings, checks them against each other, and loads its files. */
public final class TrustBuilder {
  private static final Logger LOG = LoggerFactory.getLogger("dev.certrealm.trust.TrustBuilder");
  private static final String ACCEPTED_CRITICAL = "accepted_critical_extensions";
  private static final String OWN_TRUST =
      "certificate_authorities, truststore.path or pinned_certificates";

  private final CertificateSources authorities =
      new CertificateSources("certificate_authorities", Role.ANCHOR);
  private final CertificateSources store = new CertificateSources("truststore.path", Role.ANCHOR);
  private final CertificateSources bundle = new CertificateSources("ssl_bundle", Role.ANCHOR);
  private final CertificateSources pinned =
      new CertificateSources("pinned_certificates", Role.PINNED);
  private final CertificateSources intermediates =
      new CertificateSources("intermediates", Role.INTERMEDIATE);

  // The keys given that mean nothing without trust of the realm's own.
  private final Set<String> needingOwnTrust = new LinkedHashSet<>();

  // A second value would silently lift the restriction that the first one made.
  private final Set<String> setTwice = new LinkedHashSet<>();

  private @Nullable List<TlsLayer> tlsLayers;
  private @Nullable RevocationCheck revocation;
  private @Nullable List<String> purposes;
  private @Nullable List<String> anyOfPurposes;
  private @Nullable List<String> acceptedCritical;
  private String defaultPurpose = KeyPurposes.CLIENT_AUTH;
  private boolean allowLegacyAlgorithms;
  private @Nullable List<String> acceptedPolicies;
  private @Nullable Boolean requireExplicitPolicy;
  private boolean inhibitPolicyMapping;
  private boolean inhibitAnyPolicy;

  public CertificateSources authorities() {
    return authorities;
  }

  public CertificateSources store() {
    return store;
  }

  public CertificateSources bundle() {
    return bundle;
  }

  public CertificateSources pinned() {
    return pinned;
  }

  public CertificateSources intermediates() {
    needingOwnTrust.add(intermediates.key());
    return intermediates;
  }

  /** Relies on the TLS layer; on these contexts, if any are known. */
  public void trustTlsLayer(List<? extends TlsLayer> contexts) {
    tlsLayers = List.copyOf(contexts);
  }

  public void revocation(RevocationCheck checker) {
    restrictOnce("revocation");
    revocation = checker;
  }

  /** Notes a setting that is an error in a realm that relies on the TLS layer. */
  public void needOwnTrust(String key, boolean isSet) {
    if (isSet) {
      needingOwnTrust.add(key);
    } else {
      needingOwnTrust.remove(key);
    }
  }

  private void restrictOnce(String key) {
    if (!needingOwnTrust.add(key)) {
      setTwice.add(key);
    }
  }

  public void extendedKeyUsage(List<String> namesOrOids) {
    restrictOnce(KeyUsageCheck.ALL_OF);
    purposes = namesOrOids;
  }

  public void extendedKeyUsageAnyOf(List<String> namesOrOids) {
    restrictOnce(KeyUsageCheck.ANY_OF);
    anyOfPurposes = namesOrOids;
  }

  public void acceptedCriticalExtensions(List<String> oids) {
    restrictOnce(ACCEPTED_CRITICAL);
    acceptedCritical = oids;
  }

  /** Validates servers: an extended key usage must then hold serverAuth, in place of clientAuth. */
  public void forServers() {
    defaultPurpose = KeyPurposes.SERVER_AUTH;
  }

  public void allowLegacyAlgorithms(boolean allow) {
    needingOwnTrust.add("allow_legacy_algorithms");
    allowLegacyAlgorithms = allow;
  }

  public void acceptedPolicies(List<String> oids) {
    restrictOnce("policies.accepted");
    acceptedPolicies = oids;
  }

  public void requireExplicitPolicy(boolean require) {
    needingOwnTrust.add("policies.require_explicit");
    requireExplicitPolicy = require;
  }

  public void inhibitPolicyMapping(boolean inhibit) {
    needingOwnTrust.add("policies.inhibit_mapping");
    inhibitPolicyMapping = inhibit;
  }

  public void inhibitAnyPolicy(boolean inhibit) {
    needingOwnTrust.add("policies.inhibit_any");
    inhibitAnyPolicy = inhibit;
  }

  /** Returns the trust, which must not be used if this has added a problem. */
  public Optional<Reloadable<Trust>> build(Problems problems) {

    boolean hasOwnTrust = authorities.isSet() || store.isSet() || bundle.isSet() || pinned.isSet();
    if (tlsLayers != null && !hasOwnTrust) {
      for (String key : needingOwnTrust) {
        problems.add(
            key,
            "it needs a realm with trust of its own, and this one relies on the TLS layer",
            "set " + OWN_TRUST + ", or remove it");
      }
      Trust trust = new TlsLayerTrust(tlsLayers);
      return Reloadable.load(
          "the trust", List.of(), (found, previous) -> Optional.of(trust), problems);
    }
    if (tlsLayers != null) {
      problems.add("", "it has trust of its own and also trustTlsLayer()", "keep one of the two");
    } else if (!hasOwnTrust) {
      problems.add("", "it trusts nothing", "set " + OWN_TRUST + ", or call trustTlsLayer()");
    }
    if (authorities.isSet() && store.isSet()) {
      problems.add(
          store.key(),
          "it cannot be set together with certificate_authorities",
          "keep one of the two");
    }
    if (bundle.isSet() && (authorities.isSet() || store.isSet())) {
      problems.add(
          bundle.key(),
          "it cannot be set together with " + (store.isSet() ? store : authorities).key(),
          "keep one of the two");
    }
    List<CertificateSources> sources =
        Stream.of(authorities, store, bundle, pinned, intermediates)
            .map(CertificateSources::copy)
            .toList();
    PathRules rules = rules(problems);
    RevocationCheck check = revocation;
    return Reloadable.load(
        "the trust",
        sources.stream().flatMap(CertificateSources::files).toList(),
        () -> sources.stream().mapToLong(CertificateSources::version).sum(),
        (found, previous) ->
            Optional.of(
                new AnchoredTrust(
                    new CertificateIndex(
                        sources.stream().flatMap(each -> each.load(found).stream()).toList()),
                    rules,
                    check)),
        problems);
  }

  /** Returns the given anchors under the rules set here, whose faults are added to the problems. */
  public Function<CertificateIndex, AnchoredTrust> forAnchors(Problems problems) {
    PathRules rules = rules(problems);
    return anchors -> new AnchoredTrust(anchors, rules, null);
  }

  private PathRules rules(Problems problems) {
    setTwice.forEach(key -> problems.add(key, "it is set twice", "give all of it in one call"));
    return new PathRules(
        usages(problems),
        acceptedCritical(problems),
        allowLegacyAlgorithms,
        policies(problems),
        revocation == null ? 0 : revocation.mostNeedingStatus());
  }

  private KeyUsageCheck usages(Problems problems) {
    String advice = "give a dotted OID, or one of " + KeyPurposes.knownNames();
    if (anyOfPurposes != null && purposes != null) {
      problems.add(
          KeyUsageCheck.ANY_OF,
          "it cannot be set together with " + KeyUsageCheck.ALL_OF,
          "keep one of the two");
    }
    if (purposes != null) {
      return new KeyUsageCheck(
          oids(KeyUsageCheck.ALL_OF, purposes, KeyPurposes::oidOf, advice, problems), true);
    }
    return new KeyUsageCheck(
        anyOfPurposes == null
            ? List.of(defaultPurpose)
            : oids(KeyUsageCheck.ANY_OF, anyOfPurposes, KeyPurposes::oidOf, advice, problems),
        false);
  }

  private Set<String> acceptedCritical(Problems problems) {
    // An empty list says the same as none.
    if (acceptedCritical == null || acceptedCritical.isEmpty()) {
      return Set.of();
    }
    String advice = "give a dotted OID, such as 1.3.6.1.5.5.7.1.3";
    return Set.copyOf(
        oids(ACCEPTED_CRITICAL, acceptedCritical, TrustBuilder::dotted, advice, problems));
  }

  private static Optional<String> dotted(String text) {
    return Optional.of(text).filter(AttributeTypes::isOid);
  }

  private PolicyInputs policies(Problems problems) {
    List<String> accepted =
        acceptedPolicies == null
            ? List.of(PolicyInputs.ANY_POLICY)
            : oids(
                "policies.accepted",
                acceptedPolicies,
                TrustBuilder::dotted,
                "give a dotted OID, such as 2.23.140.1.2.2",
                problems);
    // Accepted policies restrict nothing unless one is required.
    boolean explicit =
        requireExplicitPolicy == null ? acceptedPolicies != null : requireExplicitPolicy;
    if (acceptedPolicies != null && !explicit) {
      LOG.warn(
          "{} restricts only paths whose CAs require a policy, since policies.require_explicit is"
              + " false",
          SafeText.escape(problems.nameOf("policies.accepted")));
    }
    return new PolicyInputs(Set.copyOf(accepted), explicit, inhibitPolicyMapping, inhibitAnyPolicy);
  }

  private static List<String> oids(
      String key,
      List<String> given,
      Function<String, Optional<String>> toOid,
      String advice,
      Problems problems) {
    if (given.isEmpty()) {
      problems.add(key, "it is set but empty", advice + "; or remove it");
    }
    List<String> oids = new ArrayList<>();
    for (String text : given) {
      toOid
          .apply(text)
          .ifPresentOrElse(
              oids::add, () -> problems.add(key, SafeText.quote(text) + " is not an OID", advice));
    }
    return List.copyOf(oids);
  }
}
