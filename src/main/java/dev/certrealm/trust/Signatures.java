package dev.certrealm.trust;

import dev.certrealm.x509.ParsedCertificate;
import java.security.PublicKey;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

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

  boolean isSignedBy(ParsedCertificate certificate, ParsedCertificate issuer) {
    return check(certificate, issuer.publicKey(), () -> verifier.verifies(certificate, issuer));
  }

  boolean isSignedBy(ParsedCertificate certificate, PublicKey key) {
    return check(certificate, key, () -> verifier.verifies(certificate, key));
  }

  /** An incomplete key cannot be tried yet. The judge completes it, and checks every signature. */
  boolean mayBeSignedBy(ParsedCertificate certificate, ParsedCertificate issuer) {
    return Algorithms.inheritsParameters(issuer.publicKey()) || isSignedBy(certificate, issuer);
  }

  private boolean check(ParsedCertificate certificate, PublicKey key, BooleanSupplier computation) {
    if (certificate.isKnownToBeSignedBy(key)) {
      return true;
    } else if (!refuted.isEmpty()
        && refuted.stream()
            .anyMatch(link -> link.certificate().equals(certificate) && link.key().equals(key))) {
      return false;
    } else if (Algorithms.obstacle(certificate, key).isEmpty() && computation.getAsBoolean()) {
      certificate.noteSignedBy(key);
      return true;
    }
    refuted.add(new Link(certificate, key));
    return false;
  }

  private record Link(ParsedCertificate certificate, PublicKey key) {}
}
