package dev.certrealm.internal.formats;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.certrealm.internal.input.InputException;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAKey;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * Finds a key's certificate by a test signature, which also shows that this JVM can use the key.
 */
public final class KeyMatch {
  private static final byte[] SAMPLE = "certrealm key check".getBytes(US_ASCII);
  private static final PSSParameterSpec USUAL_PSS =
      new PSSParameterSpec("SHA-256", "MGF1", MGF1ParameterSpec.SHA256, 32, 1);

  private KeyMatch() {}

  /** Returns the first of the certificates that is for this key. */
  public static Optional<X509Certificate> certificateOf(
      PrivateKey key, List<X509Certificate> candidates) throws InputException {
    byte[] signed;
    try {
      Signature signer = signatureFor(key);
      signer.initSign(key);
      signer.update(SAMPLE);
      signed = signer.sign();
    } catch (GeneralSecurityException | RuntimeException e) {
      throw new InputException(
          "this JVM cannot sign with the " + key.getAlgorithm() + " key",
          "check it with openssl pkey -check; of the curves, use P-256, P-384 or P-521");
    }
    return candidates.stream()
        .filter(candidate -> verifies(key, candidate.getPublicKey(), signed))
        .findFirst();
  }

  private static boolean verifies(PrivateKey key, PublicKey candidate, byte[] signed) {
    try {
      Signature verifier = signatureFor(key);
      verifier.initVerify(candidate);
      verifier.update(SAMPLE);
      // TLS tells RSA from RSA-PSS, even where the numbers are the same.
      return key.getAlgorithm().equals(candidate.getAlgorithm()) && verifier.verify(signed);
    } catch (GeneralSecurityException | RuntimeException e) {
      return false;
    }
  }

  private static Signature signatureFor(PrivateKey key) throws GeneralSecurityException {
    Signature signature =
        Signature.getInstance(
            switch (key.getAlgorithm()) {
              case "RSA" -> "SHA256withRSA";
              case "EC" -> "SHA256withECDSA";
              case "DSA" -> "SHA256withDSA";
              default -> key.getAlgorithm();
            });
    if (key instanceof RSAKey rsa && key.getAlgorithm().equals("RSASSA-PSS")) {
      signature.setParameter(Objects.requireNonNullElse(rsa.getParams(), USUAL_PSS));
    }
    return signature;
  }
}
