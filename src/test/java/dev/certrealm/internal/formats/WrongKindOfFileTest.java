package dev.certrealm.internal.formats;

import static dev.certrealm.support.Failures.onlyProblemOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.support.Pem;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import dev.certrealm.x509.Certificates;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class WrongKindOfFileTest {
  private static final TestCa CA = TestCa.create(TestClock.at(SettingsFolder.NOW));
  private static final TestCertificate ALICE = CA.issue("CN=alice");

  @TempDir private Path folder;

  static Stream<Arguments> otherObjects() throws Exception {
    return Stream.of(
        object("PRIVATE KEY", ALICE.keyPair().getPrivate().getEncoded(), "a private key"),
        object("PUBLIC KEY", ALICE.keyPair().getPublic().getEncoded(), "a public key"),
        object("CERTIFICATE REQUEST", Encodings.request(ALICE), "a certificate signing request"),
        object("X509 CRL", Encodings.crl(CA), "a revocation list"));
  }

  @ParameterizedTest
  @MethodSource("otherObjects")
  void otherObjectIsNamedForWhatItIsAndNeverQuoted(String label, byte[] der, String kind) {
    String base64 = Base64.getEncoder().encodeToString(der);

    for (byte[] form :
        List.of(der, Pem.block(label, der).getBytes(UTF_8), base64.getBytes(UTF_8))) {
      assertThatThrownBy(() -> Certificates.read(form))
          .isInstanceOf(CertificateException.class)
          .hasMessageContaining("it holds " + kind + " and no certificate")
          .hasMessageNotContaining(base64.substring(0, 20));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"<html>404 Not Found</html>", "changeit", "0", "PK\3\4"})
  void unrelatedContentIsSaidToBeNoKnownForm(String content) {
    assertThatThrownBy(() -> Certificates.read(content.getBytes(UTF_8)))
        .isInstanceOf(CertificateException.class)
        .hasMessageContaining("it is not PEM, DER, PKCS#7, base64 or a key store");
  }

  @ParameterizedTest
  @ValueSource(strings = {"JKS", "JCEKS", "PKCS12"})
  void storeWherePemIsWantedPointsToTheStoreSetting(String type) throws Exception {
    Path file =
        Files.write(folder.resolve("ca.pem"), Stores.keytool(type, "pw", null, CA.certificate()));

    Problem problem =
        onlyProblemOf(() -> PkiRealm.builder("staff").certificateAuthorities(file).build());

    assertThat(problem.message()).contains(file.toString(), type.replace("S12", "S#12") + " store");
    assertThat(problem.advice().orElseThrow()).contains("truststore.path");
  }

  @Test
  void pemWhereAStoreIsWantedPointsToTheCertificateSetting() {
    Path file = CA.writePem(folder.resolve("trust.p12"));

    Problem problem =
        onlyProblemOf(() -> PkiRealm.builder("staff").truststore(file, new char[0]).build());

    assertThat(problem.message()).contains(file.toString(), "it holds a certificate, not a");
    assertThat(problem.advice().orElseThrow()).contains("certificate_authorities");
  }

  private static Arguments object(String label, byte[] der, String kind) {
    return arguments(label, named("DER", der), kind);
  }
}
