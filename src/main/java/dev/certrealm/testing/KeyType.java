package dev.certrealm.testing;

import dev.certrealm.internal.cert.BouncyCastle;
import dev.certrealm.internal.cert.BouncyCastleJars;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.NoSuchAlgorithmException;

/** The kinds of key that the kit makes. For any other, see {@link CertificateBuilder#keyPair}. */
public enum KeyType {
  /** NIST P-256, the default. */
  EC_P256("EC", 256),
  /** NIST P-384. */
  EC_P384("EC", 384),
  /** Ed25519. */
  ED25519("Ed25519", 255),
  /** RSA with 1024 bits, which passes only with {@code allow_legacy_algorithms}. */
  RSA_1024("RSA", 1024),
  /** RSA with 2048 bits. */
  RSA_2048("RSA", 2048),
  /** RSA with 4096 bits, which takes a second or so to make. */
  RSA_4096("RSA", 4096),
  /**
   * ML-DSA-44 (RFC 9881). Like the two below, it needs a provider that has it, as JDK 24 and Bouncy
   * Castle 1.79 do, and cannot be a peer's own key in TLS.
   */
  ML_DSA_44("ML-DSA-44"),
  /** ML-DSA-65. */
  ML_DSA_65("ML-DSA-65"),
  /** ML-DSA-87. */
  ML_DSA_87("ML-DSA-87");

  private final String algorithm;
  private final int bits;

  KeyType(String algorithm, int bits) {
    this.algorithm = algorithm;
    this.bits = bits;
  }

  /** Takes an algorithm that has one size of key. */
  KeyType(String algorithm) {
    this(algorithm, 0);
  }

  KeyPair generate() {
    try {
      KeyPairGenerator generator = generator();
      if (bits > 0) {
        generator.initialize(bits);
      }
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(
          "cannot make a key of type %s: neither this JVM nor %s has %s"
              .formatted(this, BouncyCastleJars.name(), algorithm),
          e);
    }
  }

  private KeyPairGenerator generator() throws NoSuchAlgorithmException {
    try {
      return KeyPairGenerator.getInstance(algorithm);
    } catch (NoSuchAlgorithmException notInTheJdk) {
      return KeyPairGenerator.getInstance(algorithm, BouncyCastle.PROVIDER);
    }
  }
}
