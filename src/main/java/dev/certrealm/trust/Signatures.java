package dev.certrealm.trust;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.x509.ParsedCertificate;
import dev.certrealm.x509.SubjectKey;
import java.util.ArrayList;
import java.util.List;

/**
 * Checks each signature once, however many paths and realms ask. A true one is noted on its
 * certificate, so a known CA's is checked once for all its clients. Not thread-safe.
 */
final class Signatures {
  private final Verifier verifier;
  private final List<Link> refuted = new ArrayList<>();

  Signatures(Verifier verifier) {
    this.verifier = verifier;
  }

  Verifier verifier() {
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

  boolean isSignedBy(ParsedCertificate certificate, ParsedCertificate issuer) {
    return isSignedBy(certificate, issuer.key());
  }

  /** A key that inherits its parameters can be tried only on a whole path, by {@link #require}. */
  boolean mayBeSignedBy(ParsedCertificate certificate, ParsedCertificate issuer) {
    return issuer.key().inheritsParameters() || isSignedBy(certificate, issuer);
  }

  private boolean isSignedBy(ParsedCertificate certificate, SubjectKey key) {
    if (certificate.isKnownToBeSignedBy(key)) {
      return true;
    } else if (!refuted.isEmpty() && refuted.contains(new Link(certificate, key))) {
      return false;
    } else if (verifier.verifies(certificate.signed(), key)) {
      certificate.noteSignedBy(key);
      return true;
    }
    refuted.add(new Link(certificate, key));
    return false;
  }

  private record Link(ParsedCertificate certificate, SubjectKey key) {}
}
