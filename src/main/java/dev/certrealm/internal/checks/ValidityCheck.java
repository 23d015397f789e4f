package dev.certrealm.internal.checks;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import java.time.Instant;
import java.util.List;

/** Validity periods, which include both of their end seconds (RFC 5280, 4.1.2.5). */
public final class ValidityCheck {
  private ValidityCheck() {}

  public static void requireValid(List<ParsedCertificate> path, Instant now) throws FaultException {
    for (int i = 0; i < path.size(); i++) {
      ParsedCertificate certificate = path.get(i);
      String role = i == 0 ? "" : "the CA ";
      if (now.isAfter(certificate.notAfter())) {
        throw new FaultException(
            Reason.EXPIRED,
            "%s%s expired at %s, and it is now %s; replace it with a renewed certificate",
            role,
            certificate,
            certificate.notAfter(),
            now);
      }
      if (now.isBefore(certificate.notBefore())) {
        throw new FaultException(
            Reason.NOT_YET_VALID,
            "%s%s is not valid until %s, and it is now %s; wait, or check the clocks here and at"
                + " the CA",
            role,
            certificate,
            certificate.notBefore(),
            now);
      }
    }
  }

  public static Instant earliestEnd(List<ParsedCertificate> path) {
    Instant earliest = Instant.MAX;
    for (ParsedCertificate certificate : path) {
      earliest = certificate.notAfter().isBefore(earliest) ? certificate.notAfter() : earliest;
    }
    return earliest;
  }
}
