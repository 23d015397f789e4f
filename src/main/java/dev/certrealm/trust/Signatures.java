package dev.certrealm.trust;

import dev.certrealm.x509.BouncyCastle;
import dev.certrealm.x509.ParsedCertificate;
import java.io.IOException;
import java.io.OutputStream;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.security.interfaces.ECPublicKey;
import java.util.HashMap;
import java.util.Map;
import org.bouncycastle.operator.ContentVerifier;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentVerifierProviderBuilder;

/** Checks each signature once, however many paths and realms ask. Not thread-safe. */
final class Signatures {
  private final Map<Link, Boolean> checked = new HashMap<>();

  boolean isSignedBy(ParsedCertificate certificate, PublicKey key) {
    return checked.computeIfAbsent(new Link(certificate, key), Signatures::verify);
  }

  /** An incomplete key cannot be tried yet. The judge completes it, and checks every signature. */
  boolean mayBeSignedBy(ParsedCertificate certificate, PublicKey key) {
    return Algorithms.inheritsParameters(key) || isSignedBy(certificate, key);
  }

  /** Checks the signature on a CRL, an OCSP answer or a responder's certificate. Thread-safe. */
  static boolean verify(SignedData data, PublicKey key) {
    try {
      ContentVerifier verifier =
          new JcaContentVerifierProviderBuilder()
              .setProvider(BouncyCastle.PROVIDER)
              .build(key)
              .get(data.algorithm());
      try (OutputStream out = verifier.getOutputStream()) {
        data.content().writeTo(out);
      }
      return verifier.verify(data.signature().getOctets());
    } catch (OperatorCreationException | IOException | RuntimeException e) {
      return false;
    }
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
