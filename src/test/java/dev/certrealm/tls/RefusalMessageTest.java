package dev.certrealm.tls;

import static dev.certrealm.tls.Loopback.connect;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.support.LogCapture;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.net.InetAddress;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.stream.IntStream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RefusalMessageTest {
  private final Pki pki = new Pki();

  @Test
  void strangerIsNamedWithItsIssuerAndWhatIsTrusted(@TempDir Path folder) throws Exception {
    Path authorities = pki.ca.writePem(folder.resolve("ca.pem"));
    TestCertificate eve = pki.otherCa.intermediate("CN=Other Issuing CA").issue().issue("CN=eve");

    assertThat(
            onlyLineOf(
                InsistentClient.sending(eve),
                pki.presenting(pki.server).certificateAuthorities(authorities)))
        .contains(
            "WARN",
            "TLS context 'api' refused the client",
            "TLSv1.3",
            "at 2030-06-01T12:00:00Z: UNTRUSTED_ISSUER",
            "ssl.api.certificate_authorities",
            "It claimed to be 'CN=eve' (SHA-256 ",
            "valid from 2030-06-01T11:00:00Z to 2031-06-01T12:00:00Z",
            "key usage digitalSignature; extended key usage 'clientAuth'",
            "issued by 'CN=Other Issuing CA', and sent also 'CN=Other Issuing CA'",
            "It needs the issuer 'CN=Other CA', which is not trusted",
            "The context trusts 'CN=Staff CA' from " + authorities);
  }

  @Test
  void caMadeAgainUnderItsOldNameIsToldApart() throws Exception {
    TestCertificate bob = TestCa.root("CN=Staff CA", pki.clock).issue().issue("CN=bob");

    assertThat(onlyLineOf(InsistentClient.sending(bob), pki.server()))
        .contains("the trusted certificate of that name", "has another key");
  }

  @Test
  void expiredClientOfATrustedIssuerIsCalledThat() throws Exception {
    assertThat(
            onlyLineOf(
                InsistentClient.sending(pki.ca.client("CN=bob").expired().issue()), pki.server()))
        .contains("EXPIRED: 'CN=bob' expired at", "'CN=Staff CA', which is trusted");
  }

  @Test
  void serverForAnotherHostIsShownWithItsNames() throws Exception {
    TestCertificate other =
        pki.ca.client("CN=other").extendedKeyUsage("serverAuth").dnsName("other.test").issue();
    try (LogCapture log = LogCapture.start()) {
      connect(pki.client().build().sslContext(), pki.ca.sslContext(other));

      assertThat(log.text())
          .hasLineCount(1)
          .contains(
              "refused the server '" + InetAddress.getLoopbackAddress().getHostAddress(),
              "No subject alternative names matching",
              "alternative names 'other.test'");
    }
  }

  @Test
  void peerCanNeitherForgeNorFloodTheLog() throws Exception {
    var eve = pki.otherCa.client("CN=\"eve\nWARN forged {} " + "x".repeat(3000) + "\"");
    eve.extendedKeyUsage(IntStream.range(0, 30).mapToObj(i -> "1.2.3." + i).toArray(String[]::new));

    assertThat(onlyLineOf(InsistentClient.sending(eve.issue()), pki.server()))
        .contains("WARN forged {}", "and 21 more")
        .hasSizeLessThan(1500);
  }

  @Test
  void tenAnchorsOrMoreAreOnlyCounted() throws Exception {
    List<X509Certificate> more =
        IntStream.range(0, 8).mapToObj(i -> TestCa.create(pki.clock).certificate()).toList();
    SSLContext eve = InsistentClient.sending(pki.otherCa.issue("CN=eve"));
    TlsConfig.Builder server = pki.server().certificateAuthorities(more);

    assertThat(onlyLineOf(eve, server)).contains("trusts 'CN=Staff CA', ");
    assertThat(onlyLineOf(eve, server.certificateAuthorities(TestCa.create(pki.clock).chain())))
        .contains("trusts 10 certificates");
  }

  @Test
  void acceptedHandshakeLogsNothing() throws Exception {
    try (LogCapture log = LogCapture.start()) {
      assertThat(
              connect(pki.ca.sslContext(pki.alice), pki.server().build().sslContext()).succeeded())
          .isTrue();
      assertThat(log.text()).isEmpty();
    }
  }

  private static String onlyLineOf(SSLContext client, TlsConfig.Builder server) throws Exception {
    try (LogCapture log = LogCapture.start()) {
      assertThat(connect(client, server.build().sslContext()).succeeded()).isFalse();
      assertThat(log.text()).hasLineCount(1);
      return log.text();
    }
  }
}
