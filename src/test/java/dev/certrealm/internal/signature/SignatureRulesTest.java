package dev.certrealm.internal.signature;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.internal.cert.KeyAlgorithm;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.cert.SignatureAlgorithm;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.security.KeyPairGenerator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a key may sign, whatever a provider would say of the signature. */
class SignatureRulesTest {
  private static final TestClock CLOCK = TestClock.at(SettingsFolder.NOW);
  private static final TestCa WEAK =
      TestCa.root("CN=Weak", CLOCK)
          .keyType(KeyType.RSA_1024)
          .signatureAlgorithm("SHA256withRSAandMGF1")
          .issue();

  @Test
  void trueSignatureOfAWeakKeyClearsOnlyWithLegacyAlgorithms() throws FaultException {
    ParsedCertificate weak = ParsedCertificate.of(WEAK.certificate());

    assertThat(
            new SignatureRules(true, false, Verifier.FASTEST)
                .weakness(weak.signed().algorithm(), weak.key()))
        .isEmpty();
    assertThat(
            new SignatureRules(false, true, Verifier.FASTEST)
                .weakness(weak.signed().algorithm(), weak.key()))
        .hasValue(
            "it is signed with a 1024-bit RSA key, which is too weak without"
                + " allow_legacy_algorithms");
  }

  @Test
  void signatureWithABrokenDigestOrKeyIsNotAuthentic() throws Exception {
    KeyPairGenerator tiny = KeyPairGenerator.getInstance("RSA");
    tiny.initialize(768);
    SignatureRules lenient = new SignatureRules(true, true, Verifier.FASTEST);

    for (CertificateBuilder<TestCa> broken :
        List.of(
            TestCa.root("CN=MD5", CLOCK).keyPair(WEAK.keyPair()).signatureAlgorithm("MD5withRSA"),
            TestCa.root("CN=Tiny", CLOCK).keyPair(tiny.generateKeyPair()))) {
      ParsedCertificate root = ParsedCertificate.of(broken.issue().certificate());
      assertThat(lenient.objection(root.signed(), List.of(root)))
          .hasValueSatisfying(why -> assertThat(why).endsWith("which is too weak"));
    }
  }

  @ParameterizedTest
  @CsvSource({"SHA1, RSA, true", "SHA1, EC, true", "SHA1, DSA, false", "SHA256, DSA, false"})
  void allowingSha1DoesNotAllowDsa(String digest, KeyAlgorithm key, boolean clears) {
    SignatureAlgorithm algorithm = new SignatureAlgorithm(digest + "with" + key, digest, key, null);

    assertThat(new SignatureRules(false, true, Verifier.FASTEST).weakness(algorithm).isEmpty())
        .isEqualTo(clears);
  }

  @Test
  void onlyAnRsaKeyMakesAPssSignature() throws FaultException {
    ParsedCertificate rsa = ParsedCertificate.of(WEAK.certificate());
    ParsedCertificate ec = ParsedCertificate.of(TestCa.create(CLOCK).certificate());
    SignatureAlgorithm pss = rsa.signed().algorithm();

    assertThat(AlgorithmPolicy.suits(pss, rsa.key())).isTrue();
    assertThat(AlgorithmPolicy.suits(pss, ec.key())).isFalse();
  }
}
