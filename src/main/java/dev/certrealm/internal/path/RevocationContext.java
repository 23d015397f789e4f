package dev.certrealm.internal.path;

import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.signature.SignatureRules;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * A validated path, and what a {@link RevocationCheck} needs from the search to check it. Not
 * thread-safe.
 *
 * @param path from the client to the trust anchor, and immutable; a listed client is both
 * @param signatures the realm's way to check a signature. Nothing else here may be kept, or used by
 *     other threads.
 * @param now the whole second at which the path is validated
 */
public record RevocationContext(
    List<ParsedCertificate> path,
    SignerSearch signers,
    SignatureRules signatures,
    Instant now,
    long startNanos) {

  /** Returns the anchor, then its issuer and so on, as far as the realm lists them. */
  public List<ParsedCertificate> anchorAndAbove() {
    return signers.listedFrom(path.get(path.size() - 1));
  }

  /** Returns the real time that the search has taken, over all of its paths. */
  public Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - startNanos);
  }

  /** Returns the paths, valid but for usage and revocation, from a signer to the given anchor. */
  public List<List<ParsedCertificate>> pathsFrom(ParsedCertificate signer, ParsedCertificate anchor)
      throws FaultException {
    return signers.pathsFrom(signer, anchor);
  }

  /** Returns these CAs, and the others that hold or have certified one of their keys. */
  public List<ParsedCertificate> lineageOf(List<ParsedCertificate> cas) {
    return signers.lineageOf(cas);
  }

  public boolean isAnchor(ParsedCertificate certificate) {
    return signers.isAnchor(certificate);
  }

  /** Returns the realm's and the client's certificates of this name. None is validated. */
  public List<ParsedCertificate> candidatesNamed(DistinguishedName name) {
    return signers.candidatesNamed(name);
  }

  /** Charges the budget for looking into one more signer. */
  public void chargeSigner() throws FaultException {
    signers.charge();
  }
}
