package dev.certrealm.tls;

import static dev.certrealm.tls.Loopback.connect;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.support.LogCapture;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocketFactory;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerificationTest {
  private final Pki pki = new Pki();
  private final TestCertificate elsewhere =
      pki.ca
          .client("CN=elsewhere")
          .extendedKeyUsage("serverAuth")
          .dnsName("elsewhere.test")
          .issue();

  @ParameterizedTest
  @CsvSource({"FULL, false, false", "CERTIFICATE, true, false", "NONE, true, true"})
  void modeDecidesWhichServersPass(
      VerificationMode mode, boolean wrongHostPasses, boolean strangerPasses) throws Exception {
    SSLContext client = pki.client().verificationMode(mode).build().sslContext();

    assertThat(connect(client, pki.ca.serverContext()).succeeded()).isTrue();
    assertThat(connect(client, pki.ca.sslContext(elsewhere)).succeeded())
        .isEqualTo(wrongHostPasses);
    assertThat(connect(client, pki.otherCa.serverContext()).succeeded()).isEqualTo(strangerPasses);
  }

  @ParameterizedTest
  @CsvSource({"FULL, '', false", "CERTIFICATE, HTTPS, true"})
  void modeHoldsWhateverTheCallerSetsOnTheSocket(
      VerificationMode mode, String algorithm, boolean passes) throws Exception {
    SSLParameters parameters = new SSLParameters();
    parameters.setEndpointIdentificationAlgorithm(algorithm);
    SSLSocketFactory client =
        pki.client().verificationMode(mode).build().sslContext().getSocketFactory();

    try (Loopback server = new Loopback(pki.ca.sslContext(elsewhere))) {
      assertThat(server.connect(client, socket -> socket.setSSLParameters(parameters)).succeeded())
          .isEqualTo(passes);
    }
  }

  @Test
  void modeNoneReadsNoTrustAndWarns() {
    try (LogCapture log = LogCapture.start()) {
      TlsConfig tls =
          pki.blank()
              .verificationMode(VerificationMode.NONE)
              .certificateAuthorities(Path.of("absent.pem"))
              .build();

      assertThat(tls.files()).isEmpty();
      assertThat(log.text()).contains("anyone can pose");
    }
  }

  @Test
  void datesGoByTheClockToTheSecond() throws Exception {
    TestCertificate brief = pki.ca.client("CN=brief").validFor(Duration.ofMinutes(1)).issue();
    SSLContext server = pki.server().build().sslContext();

    pki.clock.advance(Duration.ofMillis(60_999));
    assertThat(connect(InsistentClient.sending(brief), server).succeeded()).isTrue();
    pki.clock.advance(Duration.ofMillis(1));
    assertThat(connect(InsistentClient.sending(brief), server).server().failure())
        .hasMessageContaining("EXPIRED");
  }

  @Test
  void anchorIsHeldToItsDates() throws Exception {
    TestCa old = TestCa.root("CN=Old CA", pki.clock).expired().issue();
    TestCertificate listed = TestCertificate.selfSigned("CN=old", pki.clock).expired().issue();
    SSLContext server =
        pki.server()
            .certificateAuthorities(List.of(old.certificate(), listed.certificate()))
            .build()
            .sslContext();

    for (TestCertificate client : List.of(old.issue("CN=bob"), listed)) {
      assertThat(connect(InsistentClient.sending(client), server).server().failure())
          .hasMessageContaining("EXPIRED");
    }
    assertThat(connect(InsistentClient.sending(pki.alice), server).succeeded()).isTrue();
  }

  @Test
  void anchorIsHeldToItsNameConstraints() throws Exception {
    GeneralSubtree[] permitted = {
      new GeneralSubtree(new GeneralName(GeneralName.dNSName, "example.test"))
    };
    TestCa narrow =
        TestCa.root("CN=Narrow CA", pki.clock)
            .extension("2.5.29.30", true, new NameConstraints(permitted, null).getEncoded())
            .issue();
    SSLContext client = pki.blank().certificateAuthorities(narrow.chain()).build().sslContext();

    assertThat(connect(client, narrow.serverContext()).client().failure())
        .hasMessageContaining("NAME_CONSTRAINT");
  }

  @Test
  void eachSideNeedsItsOwnUsageWhereAnyIsListed() throws Exception {
    SSLContext client = pki.client().build().sslContext();
    TestCa forClients = pki.ca.intermediate("CN=Client CA").extendedKeyUsage("clientAuth").issue();

    assertThat(
            connect(client, pki.ca.sslContext(pki.ca.server().extendedKeyUsage().issue()))
                .succeeded())
        .isTrue();
    for (TestCertificate server :
        List.of(
            pki.ca.server().extendedKeyUsage("clientAuth").issue(),
            forClients.server().issue(),
            forClients.server().extendedKeyUsage().issue())) {
      assertThat(connect(client, pki.ca.sslContext(server)).client().failure())
          .hasMessageContaining("lacks serverAuth")
          .hasMessageNotContaining("extended_key_usage");
    }
    assertThat(
            connect(InsistentClient.sending(pki.server), pki.server().build().sslContext())
                .server()
                .failure())
        .hasMessageContaining("lacks clientAuth");
  }

  @Test
  void chainMayComeInAnyOrderWithStrays() throws Exception {
    TestCa issuing = pki.ca.intermediate("CN=Issuing CA").issue();
    TestCertificate bob = issuing.issue("CN=bob");
    List<X509Certificate> sent =
        List.of(
            bob.certificate(),
            pki.ca.certificate(),
            pki.otherCa.certificate(),
            issuing.certificate());

    assertThat(
            connect(InsistentClient.sending(bob, sent), pki.server().build().sslContext())
                .server()
                .peer())
        .isEqualTo(bob.certificate());
  }

  @Test
  void withNoTrustSetItTrustsItsOwnCertificatesAndShowsARealmNone() throws Exception {
    TlsConfig tls =
        pki.blank()
            .key(
                pki.server.keyPair().getPrivate(),
                List.of(pki.server.certificate(), pki.ca.certificate()))
            .build();

    assertThat(connect(InsistentClient.sending(pki.alice), tls.sslContext()).succeeded()).isTrue();
    assertThat(
            connect(InsistentClient.sending(pki.otherCa.issue("CN=eve")), tls.sslContext())
                .server()
                .failure())
        .hasMessageContaining("the JDK's default CAs");
    assertThat(tls.isTrustExplicit()).isFalse();

    assertThat(tls.certificates()).hasSize(4);
  }
}
