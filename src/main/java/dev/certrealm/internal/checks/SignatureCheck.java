package dev.certrealm.internal.checks;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.cert.SubjectKey;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.signature.Verifier;
import java.util.ArrayList;
import java.util.List;

/**
 * Verifies each signature once, however many paths and realms ask. A valid one is recorded on its
 * certificate, so a known CA's is verified once for all its clients. Not thread-safe.
 */
public final class SignatureCheck {
  private final Verifier verifier;
  private final List<Link> failed = new ArrayList<>();

  private boolean hasProviderFailed;
  private boolean hasHadOutage;

  public SignatureCheck(Verifier verifier) {
    this.verifier = verifier;
  }

  public Verifier verifier() {
    return verifier;
  }

  /** RFC 5280, 6.1.3 (a)(1): each certificate but the anchor is signed by the key above it. */
  void require(List<ParsedCertificate> path) throws FaultException {
    for (int i = 1; i < path.size(); i++) {
      SubjectKey key = SubjectKey.of(path.subList(i, path.size()));
      if (!isSignedBy(path.get(i - 1), key)) {
        throw new FaultException(
            Reason.BAD_SIGNATURE,
            "the signature on %s does not match the key of its issuer %s%s; have it issued again",
            path.get(i - 1),
            path.get(i),
            key.inheritsParameters() ? ", which has no DSA parameters, and none to inherit" : "");
      }
    }
  }

  public boolean isSignedBy(ParsedCertificate certificate, ParsedCertificate issuer) {
    return isSignedBy(certificate, issuer.key());
  }

  /** A key that inherits its parameters can be tried only on a whole path, by {@link #require}. */
  public boolean mayBeSignedBy(ParsedCertificate certificate, ParsedCertificate issuer) {
    return issuer.key().inheritsParameters() || isSignedBy(certificate, issuer);
  }

  private boolean isSignedBy(ParsedCertificate certificate, SubjectKey key) {
    if (certificate.isKnownToBeSignedBy(key)) {
      return true;
    } else if (!failed.isEmpty() && failed.contains(new Link(certificate, key))) {
      return false;
    } else if (verifies(certificate, key)) {
      certificate.noteSignedBy(key);
      return true;
    }
    failed.add(new Link(certificate, key));
    return false;
  }

  private boolean verifies(ParsedCertificate certificate, SubjectKey key) {
    Verifier.Outcome outcome = verifier.check(certificate.signed(), key);
    hasHadOutage |= outcome == Verifier.Outcome.OUTAGE;
    hasProviderFailed |= hasHadOutage || outcome == Verifier.Outcome.UNCERTAIN;
    return outcome == Verifier.Outcome.VALID;
  }

  public boolean hasProviderFailed() {
    return hasProviderFailed;
  }

  public boolean hasHadOutage() {
    return hasHadOutage;
  }

  private record Link(ParsedCertificate certificate, SubjectKey key) {}
}
