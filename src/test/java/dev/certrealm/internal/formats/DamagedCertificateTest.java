package dev.certrealm.internal.formats;

import static dev.certrealm.internal.formats.Encodings.join;
import static dev.certrealm.support.Pem.der;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import dev.certrealm.support.Pem;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import dev.certrealm.x509.Certificates;
import java.io.IOException;
import java.security.cert.CertificateException;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A damaged certificate is an error, even where good ones stand beside it. */
class DamagedCertificateTest {
  private static final TestCa CA = TestCa.create(TestClock.at(SettingsFolder.NOW));
  private static final String GOOD = Pem.of(CA.certificate());
  private static final byte[] DER = der(CA.certificate());
  private static final byte[] CUT = Arrays.copyOf(DER, DER.length - 1);

  static Stream<Named<String>> damagedBlocks() throws IOException {
    byte[] bundle = Encodings.pkcs7(CA.certificate());
    return Stream.of(
        named("no BEGIN line", GOOD.replaceFirst("-----BEGIN.*\n", "")),
        named("no END line", GOOD.replaceFirst("-----END.*\n", "")),
        named("neither line", GOOD.replaceAll("-----.*\n", "")),
        named("END line of another kind", GOOD.replace("END CERTIFICATE", "END PRIVATE KEY")),
        named("markers in lower case", GOOD.replace("CERTIFICATE", "certificate")),
        named("dashes changed by a word processor", GOOD.replace("-----", "—–")),
        named("quoted as in a mail", GOOD.replaceAll("(?m)^", "> ")),
        named("a line lost", GOOD.replaceFirst("(\nMII.*)\n.*", "$1")),
        named("a line repeated", GOOD.replaceFirst("(\nMII.*)(\n.*)", "$1$2$2")),
        named("a stray character", GOOD.replaceFirst("\nMII", "\nMII*")),
        named("no body", Pem.block("CERTIFICATE", new byte[0])),
        named("last byte lost", Pem.block("CERTIFICATE", CUT)),
        named("two in one block", Pem.block("CERTIFICATE", join(DER, DER))),
        named("PKCS#7 cut short", Pem.block("PKCS7", Arrays.copyOf(bundle, bundle.length / 2))));
  }

  @ParameterizedTest
  @MethodSource("damagedBlocks")
  void damagedBlockIsAnErrorAtItsLineWhereverItStands(String damaged) {
    long lineAfterGood = GOOD.lines().count() + 1;

    assertRefused((damaged + GOOD).getBytes(UTF_8), "line 1 is damaged");
    assertRefused((GOOD + damaged).getBytes(UTF_8), "line " + lineAfterGood + " is damaged");
    assertRefused((GOOD + damaged + GOOD).getBytes(UTF_8), "line " + lineAfterGood + " is damaged");
  }

  static Stream<Named<byte[]>> damagedBinaries() {
    return Stream.of(
        named("cut short", CUT),
        named("second one cut short", join(DER, CUT)),
        named("followed by rubbish", join(DER, "rubbish".getBytes(UTF_8))));
  }

  @ParameterizedTest
  @MethodSource("damagedBinaries")
  void damagedDerIsAnError(byte[] damaged) {
    assertRefused(damaged, "is damaged");
  }

  @Test
  void derThatWasSavedAsTextIsAnError() {
    assertRefused(new String(DER, ISO_8859_1).getBytes(UTF_8), "not PEM, DER");
  }

  @Test
  void misspeltLabelIsAnErrorThatQuotesIt() {
    String misspelt = GOOD.replace("CERTIFICATE", "CERTIFICAT");

    assertRefused((GOOD + misspelt).getBytes(UTF_8), "unknown label 'CERTIFICAT'");
  }

  private static void assertRefused(byte[] content, String cause) {
    assertThatThrownBy(() -> Certificates.read(content))
        .isInstanceOf(CertificateException.class)
        .hasMessageContaining(cause);
  }
}
