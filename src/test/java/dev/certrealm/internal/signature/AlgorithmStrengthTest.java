package dev.certrealm.internal.signature;

import static dev.certrealm.Chains.altered;
import static dev.certrealm.Chains.sent;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.math.BigInteger.TWO;
import static java.security.spec.RSAKeyGenParameterSpec.F4;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.spec.DSAPublicKeySpec;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.KeySpec;
import java.security.spec.RSAPublicKeySpec;
import java.util.List;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AlgorithmStrengthTest {
  private static final TestClock CLOCK = TestClock.create();
  // Shared, since an RSA key is slow to make.
  private static final TestCa RSA =
      TestCa.root("CN=RSA Root", CLOCK).keyType(KeyType.RSA_2048).issue();
  private static final TestCa EC = TestCa.root("CN=EC Root", CLOCK).issue();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SHA256withRSA",
        "SHA512withRSA",
        "SHA3-256withRSA",
        "SHA256withRSAandMGF1",
        "SHA224withECDSA",
        "SHA384withECDSA",
        "SHA3-256withECDSA"
      })
  void modernSignaturePasses(String algorithm) {
    TestCa ca = signerOf(algorithm);

    assertThat(strict(ca, ca.client("CN=alice").signatureAlgorithm(algorithm).issue()))
        .isAuthenticated();
  }

  @ParameterizedTest
  @CsvSource({
    "SHA1withRSA, SHA1withRSA",
    "SHA1withECDSA, SHA1withECDSA",
    "SHA1withRSAandMGF1, RSASSA-PSS over SHA-1"
  })
  void sha1SignatureNeedsLegacyAlgorithms(String algorithm, String shown) {
    TestCa ca = signerOf(algorithm);

    assertLegacy(
        ca,
        ca.client("CN=alice").signatureAlgorithm(algorithm).issue(),
        "'CN=alice' is signed with " + shown);
  }

  @Test
  void sha1SignatureOnAnIntermediateNeedsLegacyAlgorithms() {
    TestCa old = EC.intermediate("CN=Old CA").signatureAlgorithm("SHA1withECDSA").issue();

    assertLegacy(EC, old.issue("CN=alice"), "'CN=Old CA' is signed with SHA1withECDSA");
  }

  @ParameterizedTest
  @ValueSource(ints = {1024, 2040})
  void rsaKeyUnder256BytesNeedsLegacyAlgorithms(int bits) throws Exception {
    assertLegacy(EC, EC.client("CN=alice").keyPair(rsa(bits, F4)).issue(), bits + "-bit RSA key");
  }

  @ParameterizedTest
  @ValueSource(ints = {2041, 2047})
  void rsaModulusOf256BytesCountsAs2048Bits(int bits) throws Exception {
    assertThat(strict(EC, EC.client("CN=alice").keyPair(rsa(bits, F4)).issue())).isAuthenticated();
  }

  @Test
  void dsaNeedsLegacyAlgorithmsAtAnySize() throws Exception {
    KeyPair dsa = keys("DSA", 2048);
    TestCa old = TestCa.root("CN=DSA Root", CLOCK).keyPair(dsa).issue();

    assertLegacy(EC, EC.client("CN=alice").keyPair(dsa).issue(), "a key of type DSA");
    assertLegacy(old, old.issue("CN=alice"), "SHA256withDSA");
  }

  @ParameterizedTest
  @ValueSource(strings = {"MD5withRSA", "MD2withRSA", "RIPEMD160withRSA"})
  void brokenOrUnknownDigestNeverPasses(String algorithm) {
    assertNeverPasses(RSA, RSA.client("CN=alice").signatureAlgorithm(algorithm).issue());
  }

  @Test
  void rsaKeyUnder1024BitsNeverPasses() throws Exception {
    assertNeverPasses(EC, EC.client("CN=alice").keyPair(rsa(1023, F4)).issue());
  }

  @ParameterizedTest
  @CsvSource({"2, true", "256, true", "257, false"})
  void rsaExponentHasAtMost256Bits(int bits, boolean passes) throws Exception {
    TestCertificate alice = EC.client("CN=alice").keyPair(rsa(2048, odd(bits))).issue();

    if (passes) {
      assertThat(strict(EC, alice)).isAuthenticated();
    } else {
      assertNeverPasses(EC, alice);
      assertThat(strict(EC, alice))
          .hasMessageContaining("with a 257-bit exponent, which is not supported");
    }
  }

  @Test
  void rsaKeyOf16384BitsPasses() throws Exception {
    assertThat(strict(EC, EC.client("CN=alice").keyPair(rsa(16384, F4)).issue())).isAuthenticated();
  }

  @ParameterizedTest
  @CsvSource({
    "1023, 160, false",
    "1024, 160, true",
    "3072, 256, true",
    "3073, 256, false",
    "3072, 257, false"
  })
  void dsaKeyHasFrom1024To3072Bits(int primeBits, int subprimeBits, boolean passes)
      throws Exception {
    KeySpec numbers = new DSAPublicKeySpec(TWO, odd(primeBits), odd(subprimeBits), TWO);
    TestCertificate alice = EC.client("CN=alice").keyPair(publicOnly("DSA", numbers)).issue();

    if (passes) {
      assertLegacy(EC, alice, "a key of type DSA, which is too weak");
    } else {
      assertNeverPasses(EC, alice);
    }
  }

  @Test
  void curvePassesFrom224Bits() throws Exception {
    assertThat(strict(EC, EC.client("CN=alice").keyPair(curve("secp224r1")).issue()))
        .isAuthenticated();
    assertNeverPasses(EC, EC.client("CN=alice").keyPair(curve("secp192r1")).issue());
  }

  @Test
  void keyThatCannotSignNeverPasses() throws Exception {
    assertNeverPasses(EC, EC.client("CN=alice").keyPair(keys("X25519", 255)).issue());
  }

  @ParameterizedTest
  @ValueSource(strings = {"MD5withRSA", "SHA1withRSA"})
  void anchorsWeakSignatureOnItselfIsNotLookedAt(String algorithm) {
    TestCa old =
        TestCa.root("CN=Old Root", CLOCK)
            .keyPair(RSA.keyPair())
            .signatureAlgorithm(algorithm)
            .issue();

    assertThat(old.authenticator().authenticate(sent(old.issue("CN=alice"), old)))
        .isAuthenticated();
  }

  @Test
  void anchorsWrongSignatureOnItselfIsNotLookedAt() throws Exception {
    PkiRealm.Builder realm =
        PkiRealm.builder("staff").certificateAuthorities(List.of(altered(EC.certificate())));

    assertThat(EC.authenticator(realm).authenticate(EC.issue("CN=alice").chain()))
        .isAuthenticated();
  }

  private static void assertLegacy(TestCa ca, TestCertificate client, String fact) {
    assertThat(strict(ca, client))
        .isRejectedFor(Reason.WEAK_ALGORITHM)
        .hasMessageContaining(fact)
        .hasMessageContaining("allow_legacy_algorithms");
    assertThat(lenient(ca, client)).isAuthenticated();
  }

  private static void assertNeverPasses(TestCa ca, TestCertificate client) {
    assertThat(lenient(ca, client))
        .isRejectedFor(Reason.WEAK_ALGORITHM)
        .hasMessageContaining("'CN=alice'");
    assertThat(strict(ca, client).toString())
        .contains("WEAK_ALGORITHM")
        .doesNotContain("allow_legacy_algorithms");
  }

  private static AuthenticationResult strict(TestCa ca, TestCertificate client) {
    return ca.authenticator().authenticate(client.chain());
  }

  private static AuthenticationResult lenient(TestCa ca, TestCertificate client) {
    return ca.authenticator(ca.realm("old").allowLegacyAlgorithms(true))
        .authenticate(client.chain());
  }

  private static TestCa signerOf(String algorithm) {
    return algorithm.contains("RSA") ? RSA : EC;
  }

  private static KeyPair keys(String algorithm, int bits) throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
    generator.initialize(bits);
    return generator.generateKeyPair();
  }

  private static KeyPair rsa(int bits, BigInteger exponent) throws GeneralSecurityException {
    return publicOnly("RSA", new RSAPublicKeySpec(odd(bits), exponent));
  }

  /** A client's key signs nothing here, so any numbers of the right size will do. */
  private static KeyPair publicOnly(String algorithm, KeySpec numbers)
      throws GeneralSecurityException {
    return new KeyPair(
        KeyFactory.getInstance(algorithm).generatePublic(numbers), EC.keyPair().getPrivate());
  }

  private static BigInteger odd(int bits) {
    return BigInteger.ONE.setBit(bits - 1);
  }

  /** The JDK no longer makes keys on small curves. */
  private static KeyPair curve(String name) throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("EC", new BouncyCastleProvider());
    generator.initialize(new ECGenParameterSpec(name));
    return generator.generateKeyPair();
  }
}
