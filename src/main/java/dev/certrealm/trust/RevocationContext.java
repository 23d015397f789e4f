package dev.certrealm.trust;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Internal;
import dev.certrealm.x509.DistinguishedName;
import dev.certrealm.x509.ParsedCertificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * A validated path, and what the search lends a {@link Revocation} to check it. Not thread-safe.
 */
@Internal
public final class RevocationContext {
  private final List<ParsedCertificate> path;
  private final SignerSearch signers;
  private final SignatureRules signatures;
  private final Instant now;
  private final long startNanos;

  RevocationContext(
      List<ParsedCertificate> path,
      SignerSearch signers,
      SignatureRules signatures,
      Instant now,
      long startNanos) {
    this.path = List.copyOf(path);
    this.signers = signers;
    this.signatures = signatures;
    this.now = now;
    this.startNanos = startNanos;
  }

  /** Returns the path from the client to the anchor; a listed client is both. */
  public List<ParsedCertificate> path() {
    return path;
  }

  /** Returns the anchor, then its issuer and so on, as far as the realm lists them. */
  public List<ParsedCertificate> anchorAndAbove() {
    return signers.listedFrom(path.get(path.size() - 1));
  }

  /** Returns the whole second at which the path is judged. */
  public Instant now() {
    return now;
  }

  /** Returns the real time that the search has taken, over all of its paths. */
  public Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - startNanos);
  }

  /**
   * Returns the realm's way to check a signature. It alone may be kept, or used by other threads.
   */
  public SignatureRules signatures() {
    return signatures;
  }

  /** Returns the paths, valid but for usage and revocation, from a signer to the given anchor. */
  public List<List<ParsedCertificate>> pathsFrom(ParsedCertificate signer, ParsedCertificate anchor)
      throws FaultException {
    return signers.pathsFrom(signer, anchor);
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
