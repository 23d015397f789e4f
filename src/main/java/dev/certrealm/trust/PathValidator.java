package dev.certrealm.trust;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.x509.ParsedCertificate;
import java.time.Instant;
import java.util.List;

/**
 * Validates one path by RFC 5280, 6.1, and holds the anchor to its own certificate too. A path runs
 * from the end entity to the anchor, and its names chain already, since the search followed them.
 */
record PathValidator(PathRules rules, Signatures signatures, Budget budget, Instant now) {
  /** Validates a client's path. A client that is listed itself is its whole path. */
  void validate(List<ParsedCertificate> path) throws FaultException {
    requireSoundChain(path);
    CriticalExtensionCheck.require(path, rules.acceptedCritical(), rules.needingStatusOn(path));
    BasicConstraintCheck.requirePathLengths(path);
    rules.usages().require(path);
    NameConstraintCheck.require(path, budget);
    PolicyCheck.require(path, rules.policies(), budget);
  }

  /**
   * Validates the path of a certificate that signs CRLs. The usages and the policies that the realm
   * or its anchor asks of clients do not bind it.
   */
  void validateSigner(List<ParsedCertificate> path) throws FaultException {
    requireSoundChain(path);
    CriticalExtensionCheck.require(path, rules.acceptedCritical(), path.size());
    BasicConstraintCheck.requirePathLengths(path);
    Usages.requireIssuersMaySign(path);
    NameConstraintCheck.require(path, budget);
    PolicyCheck.requireBelowAnchor(path, budget);
  }

  private void requireSoundChain(List<ParsedCertificate> path) throws FaultException {
    signatures.require(path);
    BasicConstraintCheck.requireIssuersAreCas(path, signatures);
    Dates.requireValid(path, now);
    Algorithms.requireStrong(path, rules.allowLegacyAlgorithms());
  }
}
