package dev.certrealm.internal.signature;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.KeyAlgorithm;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.cert.SignatureAlgorithm;
import dev.certrealm.internal.cert.SubjectKey;
import dev.certrealm.internal.diagnostics.FaultException;
import java.math.BigInteger;
import java.security.PublicKey;
import java.security.interfaces.DSAParams;
import java.security.interfaces.DSAPublicKey;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Grades signature algorithms and keys. What is not listed here does not pass. */
public final class AlgorithmPolicy {
  // Counted in bytes, since some smart cards make 2048-bit keys whose first bit is zero.
  private static final int MODERN_RSA_BYTES = 256;
  private static final int LEAST_MODULUS_BITS = 1024;
  private static final int LEAST_CURVE_BITS = 224;
  // FIPS 186's bounds. Past them, an untrusted client's key could make one check take seconds.
  private static final int MOST_EXPONENT_BITS = 256;
  private static final int MOST_DSA_BITS = 3072;
  // The JDK's own bound, which other providers lack.
  private static final int MOST_RSA_BITS = 16384;

  private AlgorithmPolicy() {}

  private enum Grade {
    MODERN,
    LEGACY,
    BROKEN,
    UNSUPPORTED
  }

  /** Checks every key on a path, and every signature but the anchor's own. */
  public static void requireStrong(List<ParsedCertificate> path, boolean allowLegacy)
      throws FaultException {
    for (int i = 0; i < path.size(); i++) {
      ParsedCertificate certificate = path.get(i);
      if (i < path.size() - 1) {
        SignatureAlgorithm signature = certificate.signed().algorithm();
        require(
            gradeOf(signature), allowLegacy, () -> certificate + " is signed with " + signature);
      }
      SubjectKey key = certificate.key();
      require(gradeOf(key), allowLegacy, () -> certificate + " has " + nameOf(key));
    }
  }

  /** Says why a signature cannot be checked at all. */
  public static Optional<String> obstacle(SignatureAlgorithm signature, SubjectKey issuerKey) {
    if (gradeOf(signature) == Grade.UNSUPPORTED) {
      return Optional.of("it is signed with " + signature);
    }
    return gradeOf(issuerKey) == Grade.UNSUPPORTED
        ? Optional.of("its issuer has " + nameOf(issuerKey))
        : Optional.empty();
  }

  /**
   * Tells whether a key may make this kind of signature. Providers differ on whether they hold an
   * RSA-PSS key to PSS and to its own limits (RFC 4055, 1.2 and 3.3).
   */
  public static boolean suits(SignatureAlgorithm signature, SubjectKey key) {
    PSSParameterSpec used = signature.pss();
    PSSParameterSpec limits = key.pssLimits();
    if (used == null) {
      return signature.key() == key.algorithm();
    } else if (limits == null) {
      return key.algorithm() == KeyAlgorithm.RSA || key.algorithm() == KeyAlgorithm.RSA_PSS;
    }
    return used.getDigestAlgorithm().equals(limits.getDigestAlgorithm())
        && maskDigestOf(used).equals(maskDigestOf(limits))
        && used.getSaltLength() >= limits.getSaltLength();
  }

  private static String maskDigestOf(PSSParameterSpec parameters) {
    return ((MGF1ParameterSpec) parameters.getMGFParameters()).getDigestAlgorithm();
  }

  /** Says why no signature by this key would count. */
  static Optional<String> weakness(SubjectKey key, boolean allowLegacy) {
    return weakness(gradeOf(key), allowLegacy, () -> nameOf(key));
  }

  /** Says why no signature of this algorithm would count, whatever the key. */
  public static Optional<String> weakness(SignatureAlgorithm signature, boolean allowLegacy) {
    return weakness(gradeOf(signature), allowLegacy, signature::toString);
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

  private static Grade gradeOf(SignatureAlgorithm signature) {
    if (signature.key() == KeyAlgorithm.UNKNOWN) {
      return Grade.UNSUPPORTED;
    }
    return switch (signature.digest()) {
      case "SHA1" -> Grade.LEGACY;
      // The JDK reports PSS over these as its own failure, so it must not be asked.
      case "MD2", "MD5" -> signature.pss() == null ? Grade.BROKEN : Grade.UNSUPPORTED;
      case "",
          "SHA224",
          "SHA256",
          "SHA384",
          "SHA512",
          "SHA512/224",
          "SHA512/256",
          "SHA3-224",
          "SHA3-256",
          "SHA3-384",
          "SHA3-512" ->
          signature.key() == KeyAlgorithm.DSA ? Grade.LEGACY : Grade.MODERN;
      default -> Grade.UNSUPPORTED;
    };
  }

  private static Grade gradeOf(SubjectKey subjectKey) {
    PublicKey key = subjectKey.publicKey();
    return switch (subjectKey.algorithm()) {
      case RSA, RSA_PSS -> key instanceof RSAPublicKey rsa ? gradeOfRsa(rsa) : Grade.UNSUPPORTED;
      case EC ->
          key instanceof ECPublicKey ec && subjectKey.namesItsCurve()
              ? gradeOfCurve(ec)
              : Grade.UNSUPPORTED;
      case DSA -> key instanceof DSAPublicKey dsa ? gradeOfDsa(dsa) : Grade.UNSUPPORTED;
      case ED25519, ED448, ML_DSA_44, ML_DSA_65, ML_DSA_87 -> Grade.MODERN;
      case UNKNOWN -> Grade.UNSUPPORTED;
    };
  }

  private static Grade gradeOfCurve(ECPublicKey key) {
    return bitsOf(key) < LEAST_CURVE_BITS ? Grade.BROKEN : Grade.MODERN;
  }

  private static Grade gradeOfRsa(RSAPublicKey key) {
    int bits = key.getModulus().bitLength();
    if (hasExponentOutOfRange(key) || bits > MOST_RSA_BITS) {
      return Grade.UNSUPPORTED;
    } else if (bits < LEAST_MODULUS_BITS) {
      return Grade.BROKEN;
    }
    return (bits + Byte.SIZE - 1) / Byte.SIZE < MODERN_RSA_BYTES ? Grade.LEGACY : Grade.MODERN;
  }

  private static boolean hasExponentOutOfRange(RSAPublicKey key) {
    BigInteger exponent = key.getPublicExponent();
    return exponent.bitLength() > MOST_EXPONENT_BITS || exponent.compareTo(BigInteger.TWO) <= 0;
  }

  private static Grade gradeOfDsa(DSAPublicKey key) {
    DSAParams parameters = key.getParams();
    if (parameters == null) {
      // The parameters are inherited from a CA above, and are graded with that CA's key.
      return Grade.LEGACY;
    }
    int bits = parameters.getP().bitLength();
    if (bits > MOST_DSA_BITS || parameters.getQ().bitLength() > MOST_EXPONENT_BITS) {
      return Grade.UNSUPPORTED;
    }
    return bits < LEAST_MODULUS_BITS ? Grade.BROKEN : Grade.LEGACY;
  }

  private static String nameOf(SubjectKey subjectKey) {
    PublicKey key = subjectKey.publicKey();
    if (key instanceof RSAPublicKey rsa) {
      int exponentBits = rsa.getPublicExponent().bitLength();
      return "a "
          + rsa.getModulus().bitLength()
          + "-bit RSA key"
          + (hasExponentOutOfRange(rsa) ? " with a " + exponentBits + "-bit exponent" : "");
    } else if (key instanceof ECPublicKey ec) {
      return subjectKey.namesItsCurve()
          ? "a " + bitsOf(ec) + "-bit EC key"
          : "an EC key that does not name its curve";
    }
    return "a key of type " + key.getAlgorithm();
  }

  private static int bitsOf(ECPublicKey key) {
    return key.getParams().getOrder().bitLength();
  }
}
