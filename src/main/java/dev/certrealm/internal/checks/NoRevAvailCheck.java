package dev.certrealm.internal.checks;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.cert.RevocationExtensions;
import dev.certrealm.internal.diagnostics.FaultException;
import java.util.List;

/** Refuses a certificate that says both that it can be revoked and that it cannot (RFC 9608, 3). */
final class NoRevAvailCheck {
  private NoRevAvailCheck() {}

  /** The anchor is left out, as no status is ever required of it. */
  static void requireConsistent(List<ParsedCertificate> path) throws FaultException {
    for (ParsedCertificate certificate : path.subList(0, path.size() - 1)) {
      if (certificate.extensions().hasNoRevAvail()
          && !RevocationExtensions.needsNoStatus(certificate)) {
        throw new FaultException(
            Reason.MALFORMED,
            "%s has the noRevAvail extension, which must be empty and is not allowed on a CA or"
                + " beside an address for CRLs or OCSP; have it issued again without one of them",
            certificate);
      }
    }
  }
}
