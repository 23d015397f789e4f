package dev.certrealm.internal.checks;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.Extensions;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.cert.PolicyExtensions.Policies;
import dev.certrealm.internal.diagnostics.FaultException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Refuses a critical extension that nothing has acted on (RFC 5280, 6.1.4 (o) and 6.1.5 (f)). */
public final class CriticalExtensionCheck {
  private static final String CRL_DISTRIBUTION_POINTS = "2.5.29.31";
  private static final Set<String> PROCESSED =
      Stream.of(Extensions.Type.values()).map(Extensions.Type::oid).collect(Collectors.toSet());
  // A pointer to the CA's practice statement and a notice to users. Neither restricts anything.
  private static final Set<String> KNOWN_QUALIFIERS =
      Set.of("1.3.6.1.5.5.7.2.1", "1.3.6.1.5.5.7.2.2");

  private CriticalExtensionCheck() {}

  /**
   * Checks each certificate on the path.
   *
   * @param accepted the OIDs that the operator has read and lets pass
   * @param needingStatus how many certificates, from the first, have their CRLs looked for
   */
  static void require(List<ParsedCertificate> path, Set<String> accepted, int needingStatus)
      throws FaultException {
    for (int i = 0; i < path.size(); i++) {
      ParsedCertificate certificate = path.get(i);
      for (String oid : certificate.extensions().critical()) {
        if (oid.equals(Extensions.Type.POLICIES.oid())) {
          requireKnownQualifiers(certificate);
        } else if (!isProcessed(oid)
            && !accepted.contains(oid)
            && !(oid.equals(CRL_DISTRIBUTION_POINTS) && i < needingStatus)) {
          throw new FaultException(
              Reason.CRITICAL_EXTENSION,
              "%s has the critical extension %s, which certrealm does not process there; have it"
                  + " issued again with it not critical, or add it to accepted_critical_extensions"
                  + " if what it says does not matter here",
              certificate,
              oid);
        }
      }
    }
  }

  public static boolean isProcessed(String oid) {
    return PROCESSED.contains(oid);
  }

  /** RFC 5280, 4.2.1.4: critical policies must be understood with their qualifiers. */
  private static void requireKnownQualifiers(ParsedCertificate certificate) throws FaultException {
    Policies policies = certificate.extensions().policies();
    for (String qualifier : policies == null ? List.<String>of() : policies.qualifiers()) {
      if (!KNOWN_QUALIFIERS.contains(qualifier)) {
        throw new FaultException(
            Reason.CRITICAL_EXTENSION,
            "%s has critical certificate policies with the qualifier %s, which certrealm does not"
                + " know; have it issued again without that, or with its policies not critical",
            certificate,
            qualifier);
      }
    }
  }
}
