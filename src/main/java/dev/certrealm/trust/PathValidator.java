package dev.certrealm.trust;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.x509.ParsedCertificate;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;

/**
 * Validates one path. The rules here come first, since they hold the anchor to its own certificate
 * and can say what is wrong; the {@link Judge} has the last word.
 */
final class PathValidator {
  private static final Set<String> PROCESSED_EXTENSIONS =
      Set.of(
          Extension.basicConstraints.getId(),
          Extension.keyUsage.getId(),
          Extension.extendedKeyUsage.getId(),
          Extension.subjectAlternativeName.getId(),
          Extension.nameConstraints.getId(),
          Extension.certificatePolicies.getId(),
          Extension.policyMappings.getId(),
          Extension.policyConstraints.getId(),
          Extension.inhibitAnyPolicy.getId());

  private final PathRules rules;
  private final Rulings rulings;
  private final Signatures signatures;
  private final Budget budget;
  private final Instant now;

  PathValidator(
      PathRules rules, Rulings rulings, Signatures signatures, Budget budget, Instant now) {
    this.rulings = rulings;
    this.rules = rules;
    this.signatures = signatures;
    this.budget = budget;
    this.now = now;
  }

  /** The path runs from the client to the anchor; a listed client is both. */
  void validate(List<ParsedCertificate> path) throws FaultException {
    requireIssuersAreCas(path);
    Dates.requireValid(path, now);
    Algorithms.requireStrong(path, rules.allowLegacyAlgorithms());
    requireCriticalExtensionsProcessed(path);
    requirePathLengths(path);
    rules.usages().require(path);
    NameConstraintCheck.require(path, budget);
    if (path.size() == 1) {
      rules.policies().requireOfListedClient(path.get(0));
    } else {
      rulings.require(path, rules.policies(), signatures, now);
    }
  }

  private void requireIssuersAreCas(List<ParsedCertificate> path) throws FaultException {
    for (int i = 1; i < path.size(); i++) {
      ParsedCertificate issuer = path.get(i);
      BasicConstraints constraints = issuer.extensions().basicConstraints();
      boolean isCa = constraints != null && constraints.isCA();
      if (!isCa && !(i == path.size() - 1 && isVersion1Root(issuer))) {
        throw new FaultException(
            Reason.NOT_A_CA,
            "%s issued %s but is not a CA, since %s; have a CA issue it, or issue the CA's"
                + " certificate again with basicConstraints CA:TRUE",
            issuer,
            path.get(i - 1),
            constraints == null ? "it has no basic constraints" : "its basic constraints say so");
      }
    }
  }

  /** A client with its CA's name is self-issued too, so the signature has to decide. */
  private boolean isVersion1Root(ParsedCertificate anchor) {
    return anchor.certificate().getVersion() == 1
        && anchor.isSelfIssued()
        && signatures.isSignedBy(anchor, anchor);
  }

  private void requireCriticalExtensionsProcessed(List<ParsedCertificate> path)
      throws FaultException {
    for (int i = 0; i < path.size(); i++) {
      for (String oid : path.get(i).extensions().critical()) {
        // The judge starts below the anchor, and has no input for an anchor's mappings.
        boolean isAnchorMapping =
            i > 0 && i == path.size() - 1 && oid.equals(Extension.policyMappings.getId());
        boolean isProcessed =
            PROCESSED_EXTENSIONS.contains(oid)
                || (oid.equals(Extension.cRLDistributionPoints.getId()) && needsStatus(path, i));
        if (isAnchorMapping || !isProcessed) {
          throw new FaultException(
              Reason.CRITICAL_EXTENSION,
              "%s has the critical extension %s, which certrealm does not process there; have it"
                  + " issued again without it, or with it not critical",
              path.get(i),
              oid);
        }
      }
    }
  }

  private boolean needsStatus(List<ParsedCertificate> path, int index) {
    Revocation revocation = rules.revocation();
    return revocation != null && index < path.size() - 1 && (index == 0 || revocation.checksCas());
  }

  /** RFC 5280, 4.2.1.9: neither the client nor a self-issued CA counts. */
  static void requirePathLengths(List<ParsedCertificate> path) throws FaultException {
    int casBelow = 0;
    for (ParsedCertificate ca : path.subList(1, path.size())) {
      BasicConstraints constraints = ca.extensions().basicConstraints();
      BigInteger allowed = constraints == null ? null : constraints.getPathLenConstraint();
      if (allowed != null && allowed.compareTo(BigInteger.valueOf(casBelow)) < 0) {
        throw new FaultException(
            Reason.PATH_TOO_LONG,
            "the CA %s allows %s CAs below it, and the path to %s has %d; have the client's"
                + " certificate issued higher up, or raise the CA's path length",
            ca,
            allowed,
            path.get(0),
            casBelow);
      }
      casBelow += ca.isSelfIssued() ? 0 : 1;
    }
  }
}
