package dev.certrealm.trust;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.x509.ParsedCertificate;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.interfaces.DSAParams;
import java.security.interfaces.DSAPublicKey;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.EdECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.DSAPublicKeySpec;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.edec.EdECObjectIdentifiers;
import org.bouncycastle.asn1.nist.NISTObjectIdentifiers;
import org.bouncycastle.asn1.oiw.OIWObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.RSASSAPSSparams;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.operator.DefaultAlgorithmNameFinder;

/** Grades signature algorithms and keys. What is not listed here does not pass. */
final class Algorithms {
  // Signature algorithms and, for RSA-PSS, digests.
  private static final Set<ASN1ObjectIdentifier> MODERN =
      Set.of(
          PKCSObjectIdentifiers.sha224WithRSAEncryption,
          PKCSObjectIdentifiers.sha256WithRSAEncryption,
          PKCSObjectIdentifiers.sha384WithRSAEncryption,
          PKCSObjectIdentifiers.sha512WithRSAEncryption,
          PKCSObjectIdentifiers.sha512_224WithRSAEncryption,
          PKCSObjectIdentifiers.sha512_256WithRSAEncryption,
          NISTObjectIdentifiers.id_rsassa_pkcs1_v1_5_with_sha3_256,
          NISTObjectIdentifiers.id_rsassa_pkcs1_v1_5_with_sha3_384,
          NISTObjectIdentifiers.id_rsassa_pkcs1_v1_5_with_sha3_512,
          X9ObjectIdentifiers.ecdsa_with_SHA224,
          X9ObjectIdentifiers.ecdsa_with_SHA256,
          X9ObjectIdentifiers.ecdsa_with_SHA384,
          X9ObjectIdentifiers.ecdsa_with_SHA512,
          NISTObjectIdentifiers.id_ecdsa_with_sha3_256,
          NISTObjectIdentifiers.id_ecdsa_with_sha3_384,
          NISTObjectIdentifiers.id_ecdsa_with_sha3_512,
          EdECObjectIdentifiers.id_Ed25519,
          EdECObjectIdentifiers.id_Ed448,
          NISTObjectIdentifiers.id_sha224,
          NISTObjectIdentifiers.id_sha256,
          NISTObjectIdentifiers.id_sha384,
          NISTObjectIdentifiers.id_sha512);
  private static final Set<ASN1ObjectIdentifier> LEGACY =
      Set.of(
          PKCSObjectIdentifiers.sha1WithRSAEncryption,
          OIWObjectIdentifiers.sha1WithRSA,
          X9ObjectIdentifiers.ecdsa_with_SHA1,
          X9ObjectIdentifiers.id_dsa_with_sha1,
          NISTObjectIdentifiers.dsa_with_sha224,
          NISTObjectIdentifiers.dsa_with_sha256,
          NISTObjectIdentifiers.dsa_with_sha384,
          NISTObjectIdentifiers.dsa_with_sha512,
          OIWObjectIdentifiers.idSHA1);
  private static final Set<ASN1ObjectIdentifier> BROKEN =
      Set.of(
          PKCSObjectIdentifiers.md2WithRSAEncryption, PKCSObjectIdentifiers.md5WithRSAEncryption);

  private static final int MODERN_RSA_BITS = 2048;
  private static final int LEAST_MODULUS_BITS = 1024;
  private static final int LEAST_CURVE_BITS = 224;

  // FIPS 186's bounds. Past them, a stranger's key could make one check take seconds.
  private static final int MOST_EXPONENT_BITS = 256;
  private static final int MOST_DSA_BITS = 3072;

  private Algorithms() {}

  private enum Grade {
    MODERN,
    LEGACY,
    BROKEN,
    UNSUPPORTED
  }

  /** Checks every key on a path, and every signature but the anchor's own. */
  static void requireStrong(List<ParsedCertificate> path, boolean allowLegacy)
      throws FaultException {
    for (int i = 0; i < path.size(); i++) {
      ParsedCertificate certificate = path.get(i);
      if (i < path.size() - 1) {
        require(
            gradeOf(certificate.signatureAlgorithm()),
            allowLegacy,
            () -> certificate + " is signed with " + nameOf(certificate));
      }
      PublicKey key = certificate.publicKey();
      require(gradeOf(key), allowLegacy, () -> certificate + " has " + nameOf(key));
    }
  }

  /** Says why a signature cannot be checked at all. */
  static Optional<String> obstacle(ParsedCertificate certificate, PublicKey issuerKey) {
    if (gradeOf(certificate.signatureAlgorithm()) == Grade.UNSUPPORTED) {
      return Optional.of("it is signed with " + nameOf(certificate));
    }
    return gradeOf(issuerKey) == Grade.UNSUPPORTED
        ? Optional.of("its issuer has " + nameOf(issuerKey))
        : Optional.empty();
  }

  /** RFC 3279, 2.3.2: such a key takes its parameters from the CA above it. */
  static boolean inheritsParameters(PublicKey key) {
    return key instanceof DSAPublicKey dsa && dsa.getParams() == null;
  }

  /** Returns the first certificate's key, with the parameters of the nearest CA if it has none. */
  static PublicKey completeKey(List<ParsedCertificate> path) {
    PublicKey key = path.get(0).publicKey();
    if (path.size() > 1
        && key instanceof DSAPublicKey own
        && own.getParams() == null
        && completeKey(path.subList(1, path.size())) instanceof DSAPublicKey above
        && above.getParams() != null) {
      DSAParams from = above.getParams();
      try {
        return KeyFactory.getInstance("DSA")
            .generatePublic(
                new DSAPublicKeySpec(own.getY(), from.getP(), from.getQ(), from.getG()));
      } catch (GeneralSecurityException e) {
        // No signature matches an incomplete key.
        return key;
      }
    }
    return key;
  }

  /** Says why a signature on revocation data would not count even if it matched. */
  static Optional<String> weakness(
      AlgorithmIdentifier signature, PublicKey key, boolean allowLegacy) {
    return weakness(signature, allowLegacy)
        .or(() -> weakness(gradeOf(key), allowLegacy, () -> nameOf(key)));
  }

  /** Says why no signature of this algorithm would count, whatever the key. */
  static Optional<String> weakness(AlgorithmIdentifier signature, boolean allowLegacy) {
    return weakness(
        gradeOf(signature),
        allowLegacy,
        () -> new DefaultAlgorithmNameFinder().getAlgorithmName(signature));
  }

  private static Optional<String> weakness(
      Grade grade, boolean allowLegacy, Supplier<String> name) {
    if (passes(grade, allowLegacy)) {
      return Optional.empty();
    }
    return Optional.of(
        "it is signed with "
            + name.get()
            + (grade == Grade.UNSUPPORTED ? ", which is not supported" : ", which is too weak")
            + (grade == Grade.LEGACY ? " without allow_legacy_algorithms" : ""));
  }

  private static boolean passes(Grade grade, boolean allowLegacy) {
    return grade == Grade.MODERN || (grade == Grade.LEGACY && allowLegacy);
  }

  private static void require(Grade grade, boolean allowLegacy, Supplier<String> fact)
      throws FaultException {
    if (passes(grade, allowLegacy)) {
      return;
    }
    throw new FaultException(
        Reason.WEAK_ALGORITHM,
        "%s, which is %s; have it issued again with SHA-256 and P-256 or RSA-2048%s",
        fact.get(),
        grade == Grade.UNSUPPORTED ? "not supported" : "too weak",
        grade == Grade.LEGACY ? ", or set allow_legacy_algorithms" : "");
  }

  private static Grade gradeOf(AlgorithmIdentifier signature) {
    ASN1ObjectIdentifier oid = pssDigest(signature).orElse(signature.getAlgorithm());
    if (MODERN.contains(oid)) {
      return Grade.MODERN;
    } else if (LEGACY.contains(oid)) {
      return Grade.LEGACY;
    }
    return BROKEN.contains(oid) ? Grade.BROKEN : Grade.UNSUPPORTED;
  }

  private static Grade gradeOf(PublicKey key) {
    if (key instanceof ECPublicKey ec) {
      return bitsOf(ec) < LEAST_CURVE_BITS ? Grade.BROKEN : Grade.MODERN;
    } else if (key instanceof RSAPublicKey rsa) {
      return gradeOfRsa(rsa);
    } else if (key instanceof DSAPublicKey dsa) {
      return gradeOfDsa(dsa);
    }
    return key instanceof EdECPublicKey ? Grade.MODERN : Grade.UNSUPPORTED;
  }

  private static Grade gradeOfRsa(RSAPublicKey key) {
    BigInteger exponent = key.getPublicExponent();
    if (exponent.bitLength() > MOST_EXPONENT_BITS || exponent.compareTo(BigInteger.TWO) <= 0) {
      return Grade.UNSUPPORTED;
    }
    int bits = key.getModulus().bitLength();
    if (bits < LEAST_MODULUS_BITS) {
      return Grade.BROKEN;
    }
    return bits < MODERN_RSA_BITS ? Grade.LEGACY : Grade.MODERN;
  }

  private static Grade gradeOfDsa(DSAPublicKey key) {
    DSAParams parameters = key.getParams();
    if (parameters == null) {
      return Grade.LEGACY;
    }
    int bits = parameters.getP().bitLength();
    if (bits > MOST_DSA_BITS || parameters.getQ().bitLength() > MOST_EXPONENT_BITS) {
      return Grade.UNSUPPORTED;
    }
    return bits < LEAST_MODULUS_BITS ? Grade.BROKEN : Grade.LEGACY;
  }

  private static Optional<ASN1ObjectIdentifier> pssDigest(AlgorithmIdentifier signature) {
    if (!signature.getAlgorithm().equals(PKCSObjectIdentifiers.id_RSASSA_PSS)) {
      return Optional.empty();
    }
    try {
      return Optional.ofNullable(RSASSAPSSparams.getInstance(signature.getParameters()))
          .map(parameters -> parameters.getHashAlgorithm().getAlgorithm());
    } catch (RuntimeException e) {
      return Optional.empty();
    }
  }

  private static String nameOf(ParsedCertificate signed) {
    return signed.certificate().getSigAlgName()
        + pssDigest(signed.signatureAlgorithm())
            .map(oid -> " over " + (oid.equals(OIWObjectIdentifiers.idSHA1) ? "SHA-1" : oid))
            .orElse("");
  }

  private static String nameOf(PublicKey key) {
    if (key instanceof RSAPublicKey rsa) {
      int exponentBits = rsa.getPublicExponent().bitLength();
      return "a "
          + rsa.getModulus().bitLength()
          + "-bit RSA key"
          + (gradeOfRsa(rsa) == Grade.UNSUPPORTED
              ? " with a " + exponentBits + "-bit exponent"
              : "");
    }
    return key instanceof ECPublicKey ec
        ? "a " + bitsOf(ec) + "-bit EC key"
        : "a key of type " + key.getAlgorithm();
  }

  private static int bitsOf(ECPublicKey key) {
    return key.getParams().getOrder().bitLength();
  }
}
