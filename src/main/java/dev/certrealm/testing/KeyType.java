package dev.certrealm.testing;

import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;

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
  RSA_4096("RSA", 4096);

  private final String algorithm;
  private final int bits;

  KeyType(String algorithm, int bits) {
    this.algorithm = algorithm;
    this.bits = bits;
  }

  KeyPair generate() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
      generator.initialize(bits);
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JVM cannot make a key of type " + this, e);
    }
  }
}
