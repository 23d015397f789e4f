package dev.certrealm.internal.formats;

import static java.util.Map.entry;

import java.util.Map;
import java.util.Optional;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;

/** The names of the algorithms that protect stores and keys, for providers and for messages. */
final class StoreAlgorithms {
  private static final String RSA_DIGEST = "1.2.840.113549.2.";
  private static final String NIST_DIGEST = "2.16.840.1.101.3.4.2.";

  /** Spelt as in the JDK's names of MACs, which are these after "Hmac" or "HmacPBE". */
  private static final Map<String, String> DIGESTS =
      Map.ofEntries(
          entry("1.3.14.3.2.26", "SHA1"),
          entry(NIST_DIGEST + 1, "SHA256"),
          entry(NIST_DIGEST + 2, "SHA384"),
          entry(NIST_DIGEST + 3, "SHA512"),
          entry(NIST_DIGEST + 4, "SHA224"),
          entry(NIST_DIGEST + 5, "SHA512/224"),
          entry(NIST_DIGEST + 6, "SHA512/256"),
          entry(NIST_DIGEST + 7, "SHA3-224"),
          entry(NIST_DIGEST + 8, "SHA3-256"),
          entry(NIST_DIGEST + 9, "SHA3-384"),
          entry(NIST_DIGEST + 10, "SHA3-512"),
          entry(RSA_DIGEST + 4, "MD4"),
          entry(RSA_DIGEST + 5, "MD5"),
          entry("1.3.36.3.2.1", "RIPEMD160"),
          entry("1.2.156.10197.1.401", "SM3"),
          entry("1.3.6.1.4.1.1722.12.2.1.16", "BLAKE2b512"),
          entry("1.3.6.1.4.1.1722.12.2.2.8", "BLAKE2s256"),
          entry("1.0.10118.3.0.55", "Whirlpool"),
          entry("2.5.8.3.101", "MDC2"));

  private static final Map<String, String> DIGESTS_OF_HMACS =
      Map.ofEntries(
          entry(RSA_DIGEST + 6, "MD5"),
          entry(RSA_DIGEST + 7, "SHA1"),
          entry(RSA_DIGEST + 8, "SHA224"),
          entry(RSA_DIGEST + 9, "SHA256"),
          entry(RSA_DIGEST + 10, "SHA384"),
          entry(RSA_DIGEST + 11, "SHA512"),
          entry(RSA_DIGEST + 12, "SHA512/224"),
          entry(RSA_DIGEST + 13, "SHA512/256"),
          entry(NIST_DIGEST + 13, "SHA3-224"),
          entry(NIST_DIGEST + 14, "SHA3-256"),
          entry(NIST_DIGEST + 15, "SHA3-384"),
          entry(NIST_DIGEST + 16, "SHA3-512"));

  /** Each is the arc that a family's OIDs are in, or one OID. */
  private static final Map<String, String> FAMILIES =
      Map.ofEntries(
          entry("2.16.840.1.101.3.4.1", "AES"),
          entry("1.2.410.200046.1.1", "ARIA"),
          entry("1.2.392.200011.61.1.1.1", "Camellia"),
          entry("1.2.156.10197.1.104", "SM4"),
          entry("1.2.410.200004.1.4", "SEED"),
          entry("1.3.6.1.4.1.3029.1.2", "Blowfish"),
          entry("1.2.840.113549.3.2", "RC2"),
          entry("1.2.840.113549.3.7", "Triple DES"),
          entry("1.3.14.3.2.7", "DES"),
          entry("1.2.643", "GOST"),
          entry("1.3.6.1.4.1.11591.4.11", "scrypt"),
          entry("1.2.840.113549.1.5", "a scheme of PKCS#5"),
          entry("1.2.840.113549.1.12.1", "a scheme of PKCS#12"));

  private StoreAlgorithms() {}

  static Optional<String> digest(ASN1ObjectIdentifier algorithm) {
    return Optional.ofNullable(DIGESTS.get(algorithm.getId()));
  }

  static Optional<String> digestOfHmac(ASN1ObjectIdentifier algorithm) {
    return Optional.ofNullable(DIGESTS_OF_HMACS.get(algorithm.getId()));
  }

  /** Returns the OID, after its name where that is known. */
  static String nameOf(ASN1ObjectIdentifier algorithm) {
    return digest(algorithm)
        .or(() -> digestOfHmac(algorithm).map(digest -> "HMAC-" + digest))
        .or(() -> familyOf(algorithm))
        .map(name -> name + " (" + algorithm + ")")
        .orElse("the algorithm " + algorithm);
  }

  private static Optional<String> familyOf(ASN1ObjectIdentifier algorithm) {
    return FAMILIES.entrySet().stream()
        .filter(family -> (algorithm + ".").startsWith(family.getKey() + "."))
        .map(Map.Entry::getValue)
        .findFirst();
  }
}
