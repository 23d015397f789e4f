package dev.certrealm.internal.cert;

/** The kinds of public key, by the OID that a certificate gives its key. */
public enum KeyAlgorithm {
  RSA,
  /** An RSA key that may sign with PSS alone (RFC 4055, 1.2). */
  RSA_PSS,
  EC,
  DSA,
  ED25519,
  ED448,
  ML_DSA_44,
  ML_DSA_65,
  ML_DSA_87,
  UNKNOWN;

  public static KeyAlgorithm of(String oid) {
    return switch (oid) {
      case "1.2.840.113549.1.1.1", "2.5.8.1.1" -> RSA;
      case "1.2.840.113549.1.1.10" -> RSA_PSS;
      case "1.2.840.10045.2.1" -> EC;
      case "1.2.840.10040.4.1", "1.3.14.3.2.12" -> DSA;
      case "1.3.101.112" -> ED25519;
      case "1.3.101.113" -> ED448;
      case "2.16.840.1.101.3.4.3.17" -> ML_DSA_44;
      case "2.16.840.1.101.3.4.3.18" -> ML_DSA_65;
      case "2.16.840.1.101.3.4.3.19" -> ML_DSA_87;
      default -> UNKNOWN;
    };
  }
}
