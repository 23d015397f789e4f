package dev.certrealm;

import static dev.certrealm.Chains.sent;
import static dev.certrealm.Der.NAME_CONSTRAINTS;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import javax.net.ssl.SSLSession;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
  private final TestCa ca = TestCa.create(TestClock.create());
  private final PkiAuthenticator authenticator = ca.authenticator();

  @Test
  void nothingAtAllIsNoCertificate() {
    assertThat(authenticator.authenticate(List.of()))
        .isRejectedFor(Reason.NO_CERTIFICATE)
        .hasMessageContaining("check that the server asks for one");
    assertThat(authenticator.authenticate((List<X509Certificate>) null))
        .isRejectedFor(Reason.NO_CERTIFICATE);
    assertThat(authenticator.authenticate((SSLSession) null)).isRejectedFor(Reason.NO_CERTIFICATE);
  }

  @Test
  void sessionBeforeAnyHandshakeIsNoCertificate() {
    SSLSession unused = ca.serverContext().createSSLEngine().getSession();

    assertThat(authenticator.authenticate(unused)).isRejectedFor(Reason.NO_CERTIFICATE);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void nullEntryIsMalformedAndNamedByItsPosition(int position) {
    List<X509Certificate> chain = new ArrayList<>(ca.issue("CN=alice").chain());
    chain.add(position - 1, null);

    assertThat(authenticator.authenticate(chain))
        .isRejectedFor(Reason.MALFORMED)
        .hasMessageContaining("entry " + position + " of the chain is null");
  }

  @Test
  @SuppressWarnings("unchecked") // As a cast of a servlet attribute can.
  void entryThatIsNoCertificateIsMalformed() {
    List<?> polluted = List.of("not a certificate");

    assertThat(authenticator.authenticate((List<X509Certificate>) polluted))
        .isRejectedFor(Reason.MALFORMED);
  }

  @ParameterizedTest
  @CsvSource({
    "2.5.29.15, key usage",
    "2.5.29.17, subject alternative name",
    "2.5.29.19, basic constraints",
    "2.5.29.30, name constraints",
    "2.5.29.32, certificate policies",
    "2.5.29.36, policy constraints",
    "2.5.29.37, extended key usage",
    "2.5.29.54, inhibit anyPolicy"
  })
  void extensionThatDoesNotDecodeIsMalformedRatherThanAbsent(String oid, String name) {
    TestCertificate alice = ca.client("CN=alice").extension(oid, false, Der.nothing()).issue();

    assertThat(authenticator.authenticate(alice.chain()))
        .isRejectedFor(Reason.MALFORMED)
        .hasMessageContaining("'CN=alice'")
        .hasMessageContaining(name + " extension");
  }

  @Test
  void malformedHintMattersOnlyWhereThePathNeedsIt() {
    TestCa broken =
        ca.intermediate("CN=Broken CA").extension(NAME_CONSTRAINTS, false, Der.nothing()).issue();

    assertThat(authenticator.authenticate(sent(ca.issue("CN=alice"), broken)))
        .isAuthenticatedAs("alice");
    assertThat(authenticator.authenticate(broken.issue("CN=bob").chain()))
        .isRejectedFor(Reason.MALFORMED)
        .hasMessageContaining("'CN=Broken CA'");
  }

  @Test
  void extensionNestedThousandsDeepIsMalformed() {
    int depth = 15_000;
    byte[] nested = HexFormat.of().parseHex("3080".repeat(depth) + "0000".repeat(depth));
    TestCertificate alice = ca.client("CN=alice").extension("2.5.29.36", false, nested).issue();

    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(Reason.MALFORMED);
  }

  @ParameterizedTest
  @ValueSource(ints = {0x01, 0x80})
  void certificateWithAnyOneByteChangedIsRejected(int flip) throws Exception {
    X509Certificate alice = ca.client("CN=alice").email("alice@example.com").issue().certificate();
    List<X509Certificate> damaged =
        IntStream.range(0, alice.getEncoded().length)
            .mapToObj(position -> withByteChanged(alice, position, flip))
            .flatMap(Optional::stream)
            .toList();

    assertThat(damaged)
        .hasSizeGreaterThan(100)
        .allSatisfy(each -> assertThat(authenticator.authenticate(List.of(each))).isRejected());
  }

  @Test
  void subjectCanNeitherBreakNorFloodTheLogLine() {
    X500Principal subject =
        Der.subject(Der.rdn(BCStyle.CN, "a\r\nINFO b\u2028" + "c".repeat(20_000)));
    TestCertificate client = ca.client("").subject(subject).expired().issue();

    Rejected rejected = (Rejected) authenticator.authenticate(client.chain());

    assertThat(rejected.message())
        .contains("INFO b")
        .doesNotContain("\r", "\n", "\u2028")
        .hasSizeLessThan(1000);
  }

  /** Gives nothing where the JDK would not have let the bytes through. */
  private static Optional<X509Certificate> withByteChanged(
      X509Certificate certificate, int position, int flip) {
    try {
      byte[] der = certificate.getEncoded();
      der[position] ^= (byte) flip;
      return Optional.of(Chains.decode(der));
    } catch (CertificateException | RuntimeException e) {
      return Optional.empty();
    }
  }
}
