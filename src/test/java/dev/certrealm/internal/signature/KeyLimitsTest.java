package dev.certrealm.internal.signature;

import static dev.certrealm.testing.PkiAssertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.Der;
import dev.certrealm.Resigned;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.io.IOException;
import java.security.AlgorithmParameters;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.Provider;
import java.security.PublicKey;
import java.security.Security;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.List;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.asn1.x9.ECNamedCurveTable;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a certificate says of its key holds even where the first provider would drop it. */
class KeyLimitsTest {
  private static final Provider BOUNCY_CASTLE = new BouncyCastleProvider();
  private static final KeyPair RSA =
      TestCa.root("CN=Keys").keyType(KeyType.RSA_2048).issue().keyPair();

  private final TestCa root = TestCa.create(TestClock.create());

  @BeforeEach
  void registerBouncyCastleFirst() {
    Security.insertProviderAt(BOUNCY_CASTLE, 1);
  }

  @AfterEach
  void removeBouncyCastle() {
    Security.removeProvider(BOUNCY_CASTLE.getName());
  }

  @ParameterizedTest
  @CsvSource({
    "SHA-256, SHA-256, 32, true",
    "SHA-256, SHA-256, 33, true",
    "SHA-256, SHA-256, 31, false",
    "SHA-384, SHA-256, 32, false",
    "SHA-256, SHA-384, 32, false"
  })
  void pssKeySignsOnlyWithinItsLimits(String digest, String maskDigest, int salt, boolean passes)
      throws Exception {
    TestCa ca = caWithPssKey(encode(pss("SHA-256", "SHA-256", 32)));

    AuthenticationResult result = logIn(ca, pss(digest, maskDigest, salt));

    if (passes) {
      assertThat(result).isAuthenticated();
    } else {
      assertThat(result).isRejectedFor(Reason.BAD_SIGNATURE);
    }
  }

  @Test
  void pssKeyWithNoLimitsSignsWithAnyPssButNotWithPkcs1() throws Exception {
    TestCa ca = caWithPssKey(null);

    assertThat(logIn(ca, pss("SHA-384", "SHA-256", 20))).isAuthenticated();
    assertThat(
            root.authenticator()
                .authenticate(
                    ca.client("CN=alice").signatureAlgorithm("SHA256withRSA").issue().chain()))
        .isRejectedFor(Reason.BAD_SIGNATURE);
  }

  @Test
  void curveThatIsSpeltOutNeverPasses() throws GeneralSecurityException {
    KeyPair spelt =
        withAlgorithm(
            root.issue("CN=keys").keyPair(),
            new AlgorithmIdentifier(
                X9ObjectIdentifiers.id_ecPublicKey, ECNamedCurveTable.getByName("P-256")),
            BOUNCY_CASTLE);

    assertThat(
            root.authenticator()
                .authenticate(root.client("CN=alice").keyPair(spelt).issue().chain()))
        .isRejectedFor(Reason.WEAK_ALGORITHM)
        .hasMessageContaining("does not name its curve");
  }

  private TestCa caWithPssKey(ASN1Encodable limits) throws GeneralSecurityException {
    AlgorithmIdentifier pss = new AlgorithmIdentifier(PKCSObjectIdentifiers.id_RSASSA_PSS, limits);
    return root.intermediate("CN=PSS CA")
        .keyPair(withAlgorithm(RSA, pss, Security.getProvider("SunRsaSign")))
        .issue();
  }

  private static KeyPair withAlgorithm(KeyPair keys, AlgorithmIdentifier algorithm, Provider reader)
      throws GeneralSecurityException {
    byte[] bits =
        SubjectPublicKeyInfo.getInstance(keys.getPublic().getEncoded())
            .getPublicKeyData()
            .getBytes();
    PublicKey key =
        KeyFactory.getInstance(algorithm.getAlgorithm().getId(), reader)
            .generatePublic(
                new X509EncodedKeySpec(Der.of(new SubjectPublicKeyInfo(algorithm, bits))));
    return new KeyPair(key, keys.getPrivate());
  }

  private AuthenticationResult logIn(TestCa ca, PSSParameterSpec parameters)
      throws GeneralSecurityException, IOException {
    Signature signature = Signature.getInstance("RSASSA-PSS", "SunRsaSign");
    signature.setParameter(parameters);
    AlgorithmIdentifier algorithm =
        new AlgorithmIdentifier(PKCSObjectIdentifiers.id_RSASSA_PSS, encode(parameters));
    X509Certificate alice =
        Resigned.by(
            ca,
            ca.issue("CN=alice").certificate(),
            signature,
            fields -> fields.set(Resigned.ALGORITHM, algorithm));
    return root.authenticator().authenticate(List.of(alice, ca.certificate()));
  }

  private static PSSParameterSpec pss(String digest, String maskDigest, int salt) {
    return new PSSParameterSpec(digest, "MGF1", new MGF1ParameterSpec(maskDigest), salt, 1);
  }

  private static ASN1Encodable encode(PSSParameterSpec spec)
      throws GeneralSecurityException, IOException {
    AlgorithmParameters parameters = AlgorithmParameters.getInstance("RSASSA-PSS", "SunRsaSign");
    parameters.init(spec);
    return ASN1Sequence.getInstance(parameters.getEncoded());
  }
}
