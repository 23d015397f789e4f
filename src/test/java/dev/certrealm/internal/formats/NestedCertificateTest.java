package dev.certrealm.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import dev.certrealm.support.Pem;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import dev.certrealm.x509.Certificates;
import java.io.IOException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.asn1.DERIA5String;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A certificate whose own field holds another, saved as {@code openssl x509 -text} prints it. */
class NestedCertificateTest {
  private static final String NETSCAPE_COMMENT = "2.16.840.1.113730.1.13";
  private static final TestClock CLOCK = TestClock.at(SettingsFolder.NOW);
  private static final X509Certificate HIDDEN =
      TestCertificate.selfSigned("CN=admin", CLOCK).issue().certificate();
  private static final String PEM = Pem.of(HIDDEN);

  static Stream<Named<String>> comments() {
    return Stream.of(
        named("one line", PEM.replace("\n", "")),
        named("many lines", "\n" + PEM),
        named("spaces everywhere", PEM.replaceAll("(?m)(?<=^[^-]{1,64})(?=[^-\n])", " ")),
        named("escaped line ends", PEM.replace("\n", "\\n").replace("/", "\\/")),
        named("XML references", PEM.replace("\n", "&#10;")),
        named("zero bytes", PEM.replaceAll("(.)", "\0$1")),
        named("trusted form", PEM.replace("CERTIFICATE", "TRUSTED CERTIFICATE")));
  }

  @ParameterizedTest
  @MethodSource("comments")
  void blockPrintedFromAFieldIsAnError(String comment) throws Exception {
    X509Certificate carrier = carrying(comment);

    for (String file :
        List.of(printed(comment) + Pem.of(carrier), Pem.of(carrier) + printed(comment))) {
      assertThatThrownBy(() -> Certificates.read(file.getBytes(UTF_8)))
          .hasMessageContaining("is text from inside the block at line");
    }
    assertThat(Certificates.read(Pem.of(carrier).getBytes(UTF_8))).containsExactly(carrier);
  }

  static Stream<Named<String>> piecedTogether() {
    String body = Base64.getEncoder().encodeToString(Pem.der(HIDDEN));
    String head = "-----BEGIN CERTIFICATE-----" + body.substring(0, 40);
    String tail = body.substring(40) + "-----END CERTIFICATE-----";
    String twoBytes = Base64.getEncoder().encodeToString(Arrays.copyOf(Pem.der(HIDDEN), 2));
    String rest =
        Base64.getEncoder()
            .encodeToString(Arrays.copyOfRange(Pem.der(HIDDEN), 2, Pem.der(HIDDEN).length));
    return Stream.of(
        named("percent escapes", PEM.replace("\n", "").replace(" ", "%20").replace("M", "%4D")),
        named("comment over the text between fields", head + "\\n#, OU = \\n" + tail),
        named("header over the text between fields", head + " Proc-Type: , " + tail),
        named(
            "padded runs",
            "-----BEGIN CERTIFICATE-----" + twoBytes + rest + "-----END CERTIFICATE-----"));
  }

  /** Here the carrier's bytes need not hold the block's base64 in order. */
  @ParameterizedTest
  @MethodSource("piecedTogether")
  void blockPiecedTogetherFromPrintedTextIsAnError(String text) throws Exception {
    byte[] file = (printed(text) + Pem.of(carrying("other bytes"))).getBytes(UTF_8);

    assertThatThrownBy(() -> Certificates.read(file))
        .isInstanceOf(CertificateException.class)
        .hasMessageContaining("damaged");
  }

  @Test
  void harmlessTextAndRepeatedCertificatesLoad() throws Exception {
    String comment = "OpenSSL Generated Certificate. ".repeat(500);
    X509Certificate wordy = carrying(comment);

    assertThat(
            Certificates.read((printed(comment) + Pem.of(wordy, HIDDEN, HIDDEN)).getBytes(UTF_8)))
        .containsExactly(wordy, HIDDEN, HIDDEN);
  }

  private static X509Certificate carrying(String comment) throws IOException {
    return TestCertificate.selfSigned("CN=carrier", CLOCK)
        .extension(NETSCAPE_COMMENT, false, new DERIA5String(comment).getEncoded())
        .issue()
        .certificate();
  }

  private static String printed(String comment) {
    return "Certificate:\n    Data:\n        Netscape Comment:\n            "
        + comment
        + "\n    Signature Algorithm: ecdsa-with-SHA256\n";
  }
}
