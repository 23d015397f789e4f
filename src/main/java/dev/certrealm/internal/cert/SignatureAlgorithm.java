package dev.certrealm.internal.cert;

import static dev.certrealm.internal.cert.KeyAlgorithm.DSA;
import static dev.certrealm.internal.cert.KeyAlgorithm.EC;
import static dev.certrealm.internal.cert.KeyAlgorithm.RSA;
import static dev.certrealm.internal.cert.KeyAlgorithm.RSA_PSS;
import static dev.certrealm.internal.cert.KeyAlgorithm.UNKNOWN;

import java.io.IOException;
import java.security.AlgorithmParameters;
import java.security.GeneralSecurityException;
import java.security.Provider;
import java.security.Security;
import java.security.spec.PSSParameterSpec;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a certificate, a CRL or an OCSP answer says that it is signed.
 *
 * @param name the providers' name for it, or else its OID
 * @param digest as in "SHA256"; empty where the algorithm has its own
 * @param key the kind of key that makes it; {@code UNKNOWN} for an algorithm that we do not know
 */
public record SignatureAlgorithm(
    String name, String digest, KeyAlgorithm key, @Nullable PSSParameterSpec pss) {
  private static final String PSS = "RSASSA-PSS";
  private static final Map<String, SignatureAlgorithm> BY_OID = new HashMap<>();

  static {
    String pkcs1 = "1.2.840.113549.1.1.";
    declare(RSA, pkcs1, 2, "MD2");
    declare(RSA, pkcs1, 4, "MD5", "SHA1");
    declare(RSA, pkcs1, 11, "SHA256", "SHA384", "SHA512", "SHA224", "SHA512/224", "SHA512/256");
    declare(RSA, "1.3.14.3.2.", 29, "SHA1");
    declare(EC, "1.2.840.10045.4.", 1, "SHA1");
    declare(EC, "1.2.840.10045.4.3.", 1, "SHA224", "SHA256", "SHA384", "SHA512");
    declare(DSA, "1.2.840.10040.4.", 3, "SHA1");
    String nist = "2.16.840.1.101.3.4.3.";
    String[] sha3 = {"SHA3-224", "SHA3-256", "SHA3-384", "SHA3-512"};
    declare(DSA, nist, 1, "SHA224", "SHA256", "SHA384", "SHA512");
    declare(DSA, nist, 5, sha3);
    declare(EC, nist, 9, sha3);
    declare(RSA, nist, 13, sha3);
    declareKeysOwn("1.3.101.112", "Ed25519");
    declareKeysOwn("1.3.101.113", "Ed448");
    declareKeysOwn(nist + 17, "ML-DSA-44");
    declareKeysOwn(nist + 18, "ML-DSA-65");
    declareKeysOwn(nist + 19, "ML-DSA-87");
  }

  /** Declares one algorithm for each digest, under OIDs that count up from the first. */
  private static void declare(KeyAlgorithm key, String branch, int first, String... digests) {
    for (int i = 0; i < digests.length; i++) {
      String name = digests[i] + "with" + (key == EC ? "ECDSA" : key.name());
      BY_OID.put(branch + (first + i), new SignatureAlgorithm(name, digests[i], key, null));
    }
  }

  /** Declares an algorithm that has the OID of its key. */
  private static void declareKeysOwn(String oid, String name) {
    BY_OID.put(oid, new SignatureAlgorithm(name, "", KeyAlgorithm.of(oid), null));
  }

  /** Reads an AlgorithmIdentifier. */
  public static SignatureAlgorithm of(byte[] der) throws IOException {
    return of(DerValue.of(der));
  }

  static SignatureAlgorithm of(DerValue identifier) throws IOException {
    DerFields fields = identifier.fields();
    String oid = fields.next(DerValue.OID).oid();
    DerValue parameters = fields.optionalLast();
    if (KeyAlgorithm.of(oid) == RSA_PSS && parameters != null) {
      try {
        PSSParameterSpec pss = pssParameters(parameters);
        return new SignatureAlgorithm(
            PSS, pss.getDigestAlgorithm().replace("SHA-", "SHA"), RSA_PSS, pss);
      } catch (IOException e) {
        return unknown(PSS + " with unknown parameters");
      }
    }
    SignatureAlgorithm known = BY_OID.get(oid);
    if (known == null) {
      return unknown(oid);
    }
    return parameters == null || parameters.isNull()
        ? known
        : unknown(known.name + " with parameters");
  }

  private static SignatureAlgorithm unknown(String name) {
    return new SignatureAlgorithm(name, "", UNKNOWN, null);
  }

  /** The JDK's own reader comes first, so that no registered provider changes what they mean. */
  static PSSParameterSpec pssParameters(DerValue encoded) throws IOException {
    try {
      Provider jdks = Security.getProvider("SunRsaSign");
      AlgorithmParameters parameters =
          jdks == null
              ? AlgorithmParameters.getInstance(PSS)
              : AlgorithmParameters.getInstance(PSS, jdks);
      parameters.init(encoded.encoded());
      return parameters.getParameterSpec(PSSParameterSpec.class);
    } catch (GeneralSecurityException | RuntimeException e) {
      throw new IOException("its RSA-PSS parameters cannot be read", e);
    }
  }

  @Override
  public String toString() {
    return pss == null ? name : name + " over " + pss.getDigestAlgorithm();
  }
}
