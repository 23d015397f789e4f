package dev.certrealm.trust;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.x509.KeyPurposes;
import dev.certrealm.x509.KeyUsage;
import dev.certrealm.x509.ParsedCertificate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * What the keys on a path must be allowed to do.
 *
 * @param purposes the extended key usages wanted, as OIDs
 * @param needsAll whether the client must itself list each of them. If not, it is enough that the
 *     whole path allows one.
 */
record Usages(List<String> purposes, boolean needsAll) {
  static final String ALL_OF = "extended_key_usage";
  static final String ANY_OF = "extended_key_usage_any_of";

  void require(List<ParsedCertificate> path) throws FaultException {
    requireKeyUsage(path.get(0), KeyUsage.DIGITAL_SIGNATURE, "");
    requireIssuersMaySign(path);
    // Those that every certificate so far allows.
    List<String> open = purposes;
    for (int i = 0; i < path.size(); i++) {
      List<String> held = path.get(i).extensions().extendedKeyUsage();
      boolean mustList = needsAll && i == 0;
      if (!mustList && (held == null || held.contains(KeyPurposes.ANY))) {
        continue;
      }
      List<String> lacking = new ArrayList<>(open);
      lacking.removeAll(held == null ? List.of() : held);
      if (needsAll ? !lacking.isEmpty() : lacking.size() == open.size()) {
        throw new FaultException(
            Reason.KEY_USAGE,
            "the extended key usage of %s%s is %s, which lacks %s%s; have it issued again with that"
                + " usage, or change %s",
            i == 0 ? "" : "the CA ",
            path.get(i),
            held == null ? "absent" : SafeText.quote(namesOf(held, ", ")),
            namesOf(lacking, needsAll ? " and " : " or "),
            open.size() < purposes.size() ? ", all that the certificates below it allow" : "",
            needsAll ? ALL_OF : ANY_OF);
      }
      open = new ArrayList<>(open);
      open.removeAll(lacking);
    }
  }

  /** RFC 5280, 6.1.4 (n). */
  static void requireIssuersMaySign(List<ParsedCertificate> path) throws FaultException {
    for (ParsedCertificate ca : path.subList(1, path.size())) {
      requireKeyUsage(ca, KeyUsage.KEY_CERT_SIGN, "the CA ");
    }
  }

  /** Returns usages that are enough for a client here, and not under the other, any-of rule. */
  List<String> beyond(Usages other) {
    List<String> beyond = new ArrayList<>(purposes);
    // A path that allows anyExtendedKeyUsage passes every any-of rule.
    boolean sharesOne =
        beyond.removeIf(oid -> oid.equals(KeyPurposes.ANY) || other.purposes.contains(oid));
    return needsAll && sharesOne ? List.of() : beyond;
  }

  private static void requireKeyUsage(ParsedCertificate certificate, KeyUsage usage, String role)
      throws FaultException {
    if (!certificate.extensions().allows(usage)) {
      throw new FaultException(
          Reason.KEY_USAGE,
          "the key usage of %s%s lacks %s; have it issued again with that usage",
          role,
          certificate,
          usage);
    }
  }

  static String namesOf(List<String> oids, String separator) {
    return oids.stream().map(KeyPurposes::nameOf).collect(Collectors.joining(separator));
  }
}
