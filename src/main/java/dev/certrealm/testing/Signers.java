package dev.certrealm.testing;

import dev.certrealm.internal.cert.BouncyCastle;
import java.security.KeyPair;
import java.security.interfaces.EdECPublicKey;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.jspecify.annotations.Nullable;

/** Chooses the signer for a certificate, a CRL or an OCSP response. */
final class Signers {
  private Signers() {}

  /** With no algorithm given, it signs with one that suits the key. */
  static ContentSigner of(KeyPair keys, @Nullable String algorithm)
      throws OperatorCreationException {
    if (MlDsaSigner.suits(keys.getPublic(), algorithm)) {
      return new MlDsaSigner(keys);
    }
    return new JcaContentSignerBuilder(algorithm != null ? algorithm : suitedAlgorithm(keys))
        .setProvider(BouncyCastle.PROVIDER)
        .build(keys.getPrivate());
  }

  private static String suitedAlgorithm(KeyPair keys) {
    if (keys.getPublic() instanceof EdECPublicKey edwards) {
      return edwards.getParams().getName();
    }
    return switch (keys.getPublic().getAlgorithm()) {
      case "EC", "ECDSA" -> "SHA256withECDSA";
      case "RSASSA-PSS" -> "SHA256withRSAandMGF1";
      default -> "SHA256with" + keys.getPublic().getAlgorithm();
    };
  }
}
