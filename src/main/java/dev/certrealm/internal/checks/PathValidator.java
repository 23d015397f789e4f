package dev.certrealm.internal.checks;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.signature.AlgorithmPolicy;
import java.time.Instant;
import java.util.List;

/**
 * Validates one path by RFC 5280, 6.1, and holds the anchor to its own certificate too. A path runs
 * from the end entity to the anchor, and its names chain already, since the search followed them.
 */
public record PathValidator(
    PathRules rules, SignatureCheck signatures, SearchBudget budget, Instant now) {
  /** Validates a client's path. A client that is listed itself is its whole path. */
  public void validate(List<ParsedCertificate> path) throws FaultException {
    requireSoundChain(path);
    int needingStatus = Math.min(path.size() - 1, rules.mostNeedingStatus());
    CriticalExtensionCheck.require(path, rules.acceptedCritical(), needingStatus);
    BasicConstraintCheck.requirePathLengths(path);
    rules.usages().require(path);
    NameConstraintCheck.require(path, budget);
    PolicyCheck.require(path, rules.policies(), budget);
  }

  /**
   * Validates the path of a certificate that signs CRLs. The usages and the policies that the realm
   * or its anchor asks of clients do not bind it.
   */
  public void validateSigner(List<ParsedCertificate> path) throws FaultException {
    requireSoundChain(path);
    CriticalExtensionCheck.require(path, rules.acceptedCritical(), path.size());
    BasicConstraintCheck.requirePathLengths(path);
    KeyUsageCheck.requireIssuersMaySign(path);
    NameConstraintCheck.require(path, budget);
    PolicyCheck.requireBelowAnchor(path, budget);
  }

  private void requireSoundChain(List<ParsedCertificate> path) throws FaultException {
    signatures.require(path);
    BasicConstraintCheck.requireIssuersAreCas(path, signatures);
    ValidityCheck.requireValid(path, now);
    AlgorithmPolicy.requireStrong(path, rules.allowLegacyAlgorithms());
    NoRevAvailCheck.requireConsistent(path);
  }
}
