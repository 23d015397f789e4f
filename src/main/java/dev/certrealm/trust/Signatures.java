package dev.certrealm.trust;

import dev.certrealm.x509.BouncyCastle;
import dev.certrealm.x509.ParsedCertificate;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.security.interfaces.ECPublicKey;
import java.util.HashMap;
import java.util.Map;

/** Checks each signature once, however many paths and realms ask. Not thread-safe. */
final class Signatures {
  private final Map<Link, Boolean> checked = new HashMap<>();

  boolean isSignedBy(ParsedCertificate certificate, PublicKey key) {
    return checked.computeIfAbsent(new Link(certificate, key), Signatures::verify);
  }

  private static boolean verify(Link link) {
    if (Algorithms.obstacle(link.certificate(), link.key()).isPresent()) {
      return false;
    }
    try {
      // Bouncy Castle has the curves that the JDK dropped, and is faster on the rest.
      if (link.key() instanceof ECPublicKey) {
        link.certificate().certificate().verify(link.key(), BouncyCastle.PROVIDER);
      } else {
        link.certificate().certificate().verify(link.key());
      }
      return true;
    } catch (GeneralSecurityException | RuntimeException e) {
      return false;
    }
  }

  private record Link(ParsedCertificate certificate, PublicKey key) {}
}
