package dev.certrealm.testing;

import dev.certrealm.internal.cert.BouncyCastle;
import dev.certrealm.internal.cert.KeyAlgorithm;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.PublicKey;
import java.security.Signature;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.operator.ContentSigner;
import org.jspecify.annotations.Nullable;

/**
 * Signs with an ML-DSA key, by whichever provider takes it. Bouncy Castle's own signer fails where
 * the JDK has the algorithm and an old or FIPS Bouncy Castle lacks it.
 */
final class MlDsaSigner implements ContentSigner {
  private final KeyPair keys;
  private final ByteArrayOutputStream content = new ByteArrayOutputStream();

  MlDsaSigner(KeyPair keys) {
    this.keys = keys;
  }

  /** Tells whether the key is for ML-DSA, and no other algorithm than its own is asked for. */
  static boolean suits(PublicKey key, @Nullable String algorithm) {
    String name = KeyAlgorithm.of(algorithmOf(key).getAlgorithm().getId()).name().replace('_', '-');
    return name.startsWith("ML-DSA")
        && (algorithm == null
            || algorithm.equalsIgnoreCase(name)
            || algorithm.equalsIgnoreCase("ML-DSA"));
  }

  /** A signature has the identifier of its key (RFC 9881). */
  @Override
  public AlgorithmIdentifier getAlgorithmIdentifier() {
    return algorithmOf(keys.getPublic());
  }

  @Override
  public OutputStream getOutputStream() {
    return content;
  }

  @Override
  public byte[] getSignature() {
    try {
      return sign(Signature.getInstance("ML-DSA"));
    } catch (GeneralSecurityException notInTheJdk) {
      try {
        return sign(Signature.getInstance("ML-DSA", BouncyCastle.PROVIDER));
      } catch (GeneralSecurityException e) {
        throw new IllegalArgumentException("no provider can sign with this ML-DSA key", e);
      }
    }
  }

  private byte[] sign(Signature signature) throws GeneralSecurityException {
    signature.initSign(keys.getPrivate());
    signature.update(content.toByteArray());
    return signature.sign();
  }

  private static AlgorithmIdentifier algorithmOf(PublicKey key) {
    return SubjectPublicKeyInfo.getInstance(key.getEncoded()).getAlgorithm();
  }
}
