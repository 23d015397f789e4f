package dev.certrealm.internal.checks;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.Extensions.BasicConstraints;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import java.util.List;

/** Who may issue certificates, and how deep (RFC 5280, 6.1.4 (k) to (m)). */
final class BasicConstraintCheck {
  private BasicConstraintCheck() {}

  static void requireIssuersAreCas(List<ParsedCertificate> path, SignatureCheck signatures)
      throws FaultException {
    for (int i = 1; i < path.size(); i++) {
      ParsedCertificate issuer = path.get(i);
      if (!issuer.extensions().isCa()
          && !(i == path.size() - 1 && isVersion1Root(issuer, signatures))) {
        throw new FaultException(
            Reason.NOT_A_CA,
            "%s issued %s but is not a CA, since %s; have a CA issue it, or issue the CA's"
                + " certificate again with basicConstraints CA:TRUE",
            issuer,
            path.get(i - 1),
            issuer.extensions().basicConstraints() == null
                ? "it has no basic constraints"
                : "its basic constraints say so");
      }
    }
  }

  /**
   * A version 1 certificate cannot say that it is a CA, so a self-signed one counts as a root.
   * Being self-issued is not enough, since a client may have its CA's name.
   */
  private static boolean isVersion1Root(ParsedCertificate anchor, SignatureCheck signatures) {
    return anchor.certificate().getVersion() == 1
        && anchor.isSelfIssued()
        && signatures.isSignedBy(anchor, anchor);
  }

  /** RFC 5280, 4.2.1.9: neither the client nor a self-issued CA counts. */
  static void requirePathLengths(List<ParsedCertificate> path) throws FaultException {
    int casBelow = 0;
    for (ParsedCertificate ca : path.subList(1, path.size())) {
      BasicConstraints constraints = ca.extensions().basicConstraints();
      if (constraints != null && constraints.pathLength() < casBelow) {
        throw new FaultException(
            Reason.PATH_TOO_LONG,
            "the CA %s allows %s CAs below it, and the path to %s has %d; have the client's"
                + " certificate issued higher up, or raise the CA's path length",
            ca,
            constraints.pathLength(),
            path.get(0),
            casBelow);
      }
      casBelow += ca.isSelfIssued() ? 0 : 1;
    }
  }
}
