package dev.certrealm.trust;

import dev.certrealm.diagnostics.Internal;
import dev.certrealm.x509.BouncyCastle;
import dev.certrealm.x509.ParsedCertificate;
import java.io.IOException;
import java.io.OutputStream;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.EdECPublicKey;
import org.bouncycastle.operator.ContentVerifier;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentVerifierProviderBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Has signatures checked by the fastest provider at hand. Thread-safe.
 *
 * @param chosen the application's own provider. What that lacks goes to the JVM's, and never to
 *     Bouncy Castle's, which a FIPS installation must not use.
 */
@Internal
public record Verifier(@Nullable Provider chosen) {
  /** The verifier of an application that has no provider of its own. */
  public static final Verifier FASTEST = new Verifier(null);

  boolean verifies(ParsedCertificate certificate, ParsedCertificate issuer) {
    Provider provider = providerFor(issuer.publicKey());
    return verifies(
        certificate, provider == null ? issuer.publicKey() : issuer.publicKeyFor(provider));
  }

  boolean verifies(ParsedCertificate certificate, PublicKey key) {
    try {
      verify(certificate.certificate(), key, providerFor(key));
      return true;
    } catch (GeneralSecurityException | RuntimeException e) {
      return false;
    }
  }

  /** Checks the signature on a CRL, an OCSP answer or a responder's certificate. */
  boolean verifies(SignedData data, PublicKey key) {
    try {
      ContentVerifier verifier = contentVerifier(data, key);
      try (OutputStream out = verifier.getOutputStream()) {
        data.content().writeTo(out);
      }
      return verifier.verify(data.signature().getOctets());
    } catch (OperatorCreationException | IOException | RuntimeException e) {
      return false;
    }
  }

  private static void verify(
      X509Certificate certificate, PublicKey key, @Nullable Provider provider)
      throws GeneralSecurityException {
    if (provider == null) {
      certificate.verify(key);
      return;
    }
    try {
      certificate.verify(key, provider);
    } catch (NoSuchAlgorithmException | InvalidKeyException unsupported) {
      certificate.verify(key);
    }
  }

  private ContentVerifier contentVerifier(SignedData data, PublicKey key)
      throws OperatorCreationException {
    // Bouncy Castle knows the most of the names that its builder gives to algorithms.
    Provider first = chosen != null ? chosen : BouncyCastle.PROVIDER;
    try {
      return new JcaContentVerifierProviderBuilder()
          .setProvider(first)
          .build(key)
          .get(data.algorithm());
    } catch (OperatorCreationException unsupported) {
      return new JcaContentVerifierProviderBuilder().build(key).get(data.algorithm());
    }
  }

  /** Returns null for the JVM's own order of providers. */
  private @Nullable Provider providerFor(PublicKey key) {
    if (chosen != null) {
      return chosen;
    }
    return key instanceof ECPublicKey
        ? Curves.ECDSA
        : key instanceof EdECPublicKey ? BouncyCastle.PROVIDER : null;
  }

  /** Bouncy Castle is ten times faster than the JDK, and has the curves that the JDK dropped. */
  private static final class Curves {
    static final Provider ECDSA = installedOrBouncyCastle();

    private static Provider installedOrBouncyCastle() {
      try {
        Provider first = Signature.getInstance("SHA256withECDSA").getProvider();
        return first.getName().equals("SunEC") ? BouncyCastle.PROVIDER : first;
      } catch (NoSuchAlgorithmException e) {
        return BouncyCastle.PROVIDER;
      }
    }
  }
}
