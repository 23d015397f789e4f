package dev.certrealm.internal.checks;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.KeyPurposes;
import dev.certrealm.internal.cert.KeyUsage;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.SafeText;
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
public record KeyUsageCheck(List<String> purposes, boolean needsAll) {
  public static final String ALL_OF = "extended_key_usage";
  public static final String ANY_OF = "extended_key_usage_any_of";

  void require(List<ParsedCertificate> path) throws FaultException {
    requireKeyUsage(path.get(0), KeyUsage.DIGITAL_SIGNATURE, "");
    requireIssuersMaySign(path);
    // The purposes that every certificate so far allows.
    List<String> allowed = purposes;
    for (int i = 0; i < path.size(); i++) {
      List<String> held = path.get(i).extensions().extendedKeyUsage();
      boolean mustList = needsAll && i == 0;
      boolean allowsAll = held != null && held.containsAll(allowed);
      if (allowsAll || (!mustList && (held == null || held.contains(KeyPurposes.ANY)))) {
        continue;
      }
      List<String> lacking = new ArrayList<>(allowed);
      lacking.removeAll(held == null ? List.of() : held);
      if (needsAll ? !lacking.isEmpty() : lacking.size() == allowed.size()) {
        throw new FaultException(
            Reason.KEY_USAGE,
            "the extended key usage of %s%s is %s, which lacks %s%s; have it issued again with that"
                + " usage, or change %s",
            i == 0 ? "" : "the CA ",
            path.get(i),
            held == null ? "absent" : SafeText.quote(namesOf(held, ", ")),
            namesOf(lacking, needsAll ? " and " : " or "),
            allowed.size() < purposes.size() ? ", all that the certificates below it allow" : "",
            needsAll ? ALL_OF : ANY_OF);
      }
      allowed = new ArrayList<>(allowed);
      allowed.removeAll(lacking);
    }
  }

  /** RFC 5280, 6.1.4 (n). */
  static void requireIssuersMaySign(List<ParsedCertificate> path) throws FaultException {
    for (ParsedCertificate ca : path.subList(1, path.size())) {
      requireKeyUsage(ca, KeyUsage.KEY_CERT_SIGN, "the CA ");
    }
  }

  /**
   * Returns the purposes that admit a client under this check but not under the other, which must
   * be an any-of check.
   */
  public List<String> beyond(KeyUsageCheck other) {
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

  public static String namesOf(List<String> oids, String separator) {
    return oids.stream().map(KeyPurposes::nameOf).collect(Collectors.joining(separator));
  }
}
