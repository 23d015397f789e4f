package dev.certrealm.internal.cli;

import dev.certrealm.internal.cert.Extensions;
import dev.certrealm.internal.cert.KeyPurposes;
import dev.certrealm.internal.cert.KeyUsage;
import dev.certrealm.internal.cert.NameConstraints;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.cert.Sha256;
import dev.certrealm.internal.status.CrlPoint;
import dev.certrealm.internal.status.Target;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a certificate says, by the names that reports give. What it does not say is left out. */
final class CertificateFacts {
  private final Map<String, Object> facts = new LinkedHashMap<>();

  private CertificateFacts() {}

  static Map<String, Object> of(ParsedCertificate certificate, String signer, Instant now) {
    CertificateFacts found = new CertificateFacts();
    found.addIdentity(certificate, signer);
    found.addDates(certificate, now.truncatedTo(ChronoUnit.SECONDS));
    found.addUsages(certificate.extensions());
    found.addConstraints(certificate.extensions());
    found.addRevocationAddresses(new Target(List.of(certificate)));
    return found.facts;
  }

  private void addIdentity(ParsedCertificate certificate, String signer) {
    facts.put("issuer", certificate.certificate().getIssuerX500Principal().toString());
    facts.put("signed_by", signer);
    facts.put("signature", certificate.signed().algorithm().toString());
    facts.put("serial_number", certificate.certificate().getSerialNumber().toString(16));
    facts.put("sha256", Sha256.hex(certificate.der()));
    addList("alternative_names", certificate.extensions().alternativeNames(), GeneralNames::show);
  }

  private void addDates(ParsedCertificate certificate, Instant now) {
    facts.put("not_before", certificate.notBefore().toString());
    facts.put("not_after", certificate.notAfter().toString());
    if (!certificate.isValidAt(now)) {
      facts.put("out_of_date", now.isAfter(certificate.notAfter()) ? "expired" : "not yet valid");
    }
  }

  private void addUsages(Extensions extensions) {
    addUsage("key_usage", extensions.keyUsage(), KeyUsage::toString);
    addUsage("extended_key_usage", extensions.extendedKeyUsage(), KeyPurposes::nameOf);
    if (extensions.policies() != null) {
      addList("policies", extensions.policies().oids(), oid -> oid);
    }
    Set<String> known =
        Stream.of(Extensions.Type.values()).map(Extensions.Type::oid).collect(Collectors.toSet());
    addList(
        "other_critical",
        extensions.critical().stream().filter(oid -> !known.contains(oid)).toList(),
        oid -> oid);
  }

  /** An absent usage allows everything and an empty one nothing, so they must not look alike. */
  private <T> void addUsage(String name, @Nullable Collection<T> usages, Function<T, String> show) {
    if (usages != null) {
      facts.put(name, usages.isEmpty() ? List.of("(none)") : usages.stream().map(show).toList());
    }
  }

  private void addConstraints(Extensions extensions) {
    facts.put("ca", extensions.isCa());
    if (extensions.basicConstraints() != null) {
      addLimit("path_length", extensions.basicConstraints().pathLength());
    }
    NameConstraints names = extensions.nameConstraints();
    if (names != null) {
      addList("permitted_names", names.permitted(), each -> GeneralNames.showBase(each.base()));
      addList("excluded_names", names.excluded(), each -> GeneralNames.showBase(each.base()));
    }
    addList(
        "policy_mappings",
        new TreeMap<>(extensions.policyMappings()).entrySet(),
        each -> each.getKey() + " to " + String.join(", ", each.getValue()));
    addLimit("require_policy", extensions.policyConstraints().requireExplicitPolicy());
    addLimit("inhibit_mapping", extensions.policyConstraints().inhibitPolicyMapping());
    addLimit("inhibit_any_policy", extensions.inhibitAnyPolicy());
  }

  private void addRevocationAddresses(Target target) {
    addList("crl", urisOf(target.crlPoints()), uri -> uri);
    addList("delta_crl", urisOf(target.deltaPoints()), uri -> uri);
    addList("ocsp", target.ocspUris(), uri -> uri);
    if (target.needsNoStatus()) {
      facts.put("no_rev_avail", true);
    }
  }

  private static List<String> urisOf(List<CrlPoint> points) {
    return points.stream().flatMap(point -> point.uris().stream()).toList();
  }

  private void addLimit(String name, int certificates) {
    if (certificates != Extensions.NO_LIMIT) {
      facts.put(name, certificates);
    }
  }

  private <T> void addList(String name, Collection<T> items, Function<T, String> show) {
    if (!items.isEmpty()) {
      facts.put(name, items.stream().map(show).toList());
    }
  }
}
