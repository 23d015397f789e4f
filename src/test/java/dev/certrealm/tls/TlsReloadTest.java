package dev.certrealm.tls;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static dev.certrealm.tls.Loopback.connect;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.realm.Realm;
import dev.certrealm.internal.tls.TlsBuilderAccess;
import dev.certrealm.support.LogCapture;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.PkiAssertions;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.tls.Loopback.Outcome;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocketFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TlsReloadTest {
  private final Pki pki = new Pki();
  @TempDir private Path folder;
  private Path certificate;
  private Path key;
  private Path authorities;

  @BeforeEach
  void writeFiles() {
    certificate = pki.server.writePem(folder.resolve("server.pem"));
    key = pki.server.writeKeyPem(folder.resolve("server.key"));
    authorities = pki.ca.writePem(folder.resolve("ca.pem"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
  void listenerResumesNoSessionOfARemovedCa(String protocol) throws Exception {
    TlsConfig tls = fromFiles().supportedProtocols(protocol).build();
    SSLSocketFactory alice = InsistentClient.sending(pki.alice).getSocketFactory();
    try (Loopback server = new Loopback(tls.sslContext())) {
      // Under TLS 1.2 the JDK's client wants a ticket, and a session with a certificate gets none.
      if (protocol.equals("TLSv1.3")) {
        requireResumption(server, alice);
      } else {
        assertThat(server.connect(alice).succeeded()).isTrue();
      }

      pki.otherCa.writePem(authorities);
      assertThat(tls.reload()).isEmpty();

      assertThat(server.connect(alice).server().failure()).hasMessageContaining("UNTRUSTED_ISSUER");
      assertThat(
              server
                  .connect(InsistentClient.sending(pki.otherCa.issue("CN=bob")).getSocketFactory())
                  .succeeded())
          .isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
  void clientFactoryResumesNoSessionOfARemovedCa(String protocol) throws Exception {
    TlsConfig tls =
        pki.blank().certificateAuthorities(authorities).supportedProtocols(protocol).build();
    SSLSocketFactory client = tls.sslContext().getSocketFactory();
    try (Loopback server = new Loopback(pki.ca.serverContext())) {
      requireResumption(server, client);

      pki.otherCa.writePem(authorities);
      assertThat(tls.reload()).isEmpty();

      assertThat(server.connect(client).client().failure())
          .hasMessageContaining("UNTRUSTED_ISSUER");
    }
  }

  /** Only a resumed session, in which no certificate is judged, gets by after they have expired. */
  private void requireResumption(Loopback server, SSLSocketFactory client) throws Exception {
    assertThat(server.connect(client).succeeded()).isTrue();
    pki.clock.advance(Duration.ofDays(400));
    assertThat(server.connect(client).succeeded()).isTrue();
    pki.clock.set(SettingsFolder.NOW);
  }

  @Test
  void socketOpenedBeforeAReloadShakesHandsUnderTheNewTrust() throws Exception {
    TlsConfig tls = fromFiles().build();
    try (Loopback server = new Loopback(pki.ca.serverContext())) {
      Outcome outcome =
          server.connect(
              tls.sslContext().getSocketFactory(),
              socket -> {
                pki.otherCa.writePem(authorities);
                assertThat(tls.reload()).isEmpty();
              });

      assertThat(outcome.client().failure()).hasMessageContaining("UNTRUSTED_ISSUER");
    }
  }

  @Test
  void halfARenewalChangesNothingUntilTheOtherHalfComes() throws Exception {
    TlsConfig tls = fromFiles().build();
    TestCertificate renewed = pki.ca.server().issue();
    try (Loopback server = new Loopback(tls.sslContext())) {
      renewed.writePem(certificate);
      pki.otherCa.writePem(authorities);

      assertThat(tls.reload()).singleElement().asString().contains("ssl.api.key", "does not match");
      assertThat(server.connect(pki.ca.sslContext(pki.alice).getSocketFactory()).client().peer())
          .isEqualTo(pki.server.certificate());

      renewed.writeKeyPem(key);

      assertThat(tls.reload()).isEmpty();
      assertThat(
              server
                  .connect(InsistentClient.sending(pki.otherCa.issue("CN=bob")).getSocketFactory())
                  .client()
                  .peer())
          .isEqualTo(renewed.certificate());
      assertThat(tls.certificates())
          .extracting(TlsCertificate::certificate)
          .containsExactly(renewed.certificate(), pki.otherCa.certificate());
    }
  }

  @Test
  void missingOrEmptyTrustKeepsTheLastGoodState() throws Exception {
    TlsConfig tls = fromFiles().build();

    Files.delete(authorities);
    assertThat(tls.reload()).singleElement().asString().contains("no such file");
    Files.writeString(authorities, "");
    assertThat(tls.reload()).singleElement().asString().contains("empty");

    assertThat(connect(pki.ca.sslContext(pki.alice), tls.sslContext()).succeeded()).isTrue();
    assertThat(TlsBuilderAccess.LAYER_OF.get().apply(tls).material().version()).isZero();
  }

  @Test
  void openSessionFollowsRestrictionsAndAnchorsThroughTheRealm() throws Exception {
    Path restrictions =
        Files.writeString(folder.resolve("allowed.yml"), "trust.subject_name: a.test");
    TlsConfig tls =
        fromFiles()
            .trustRestrictions(restrictions)
            .restrictedFields(RestrictedField.DNS_NAME)
            .build();
    PkiRealm.Builder realm = PkiRealm.builder("tls");
    Realm.TRUST_OF
        .get()
        .apply(realm)
        .trustTlsLayer(List.of(TlsBuilderAccess.LAYER_OF.get().apply(tls)));
    PkiAuthenticator authenticator = pki.ca.authenticator(realm);
    SSLContext bob = InsistentClient.sending(pki.ca.client("CN=bob").dnsName("a.test").issue());
    SSLSession session = connect(bob, tls.sslContext()).server().session();
    PkiAssertions.assertThat(authenticator.authenticate(session)).isAuthenticatedAs("bob");
    assertThat(tls.files()).containsExactly(certificate, key, authorities, restrictions);

    Files.writeString(restrictions, "trust.subject_name: b.test");
    assertThat(tls.reload()).isEmpty();
    PkiAssertions.assertThat(authenticator.authenticate(session))
        .isRejectedFor(Reason.NAME_CONSTRAINT);
    assertThat(connect(bob, tls.sslContext()).succeeded()).isFalse();

    Files.writeString(restrictions, "trust.subject_name: a.test");
    pki.otherCa.writePem(authorities);
    assertThat(tls.reload()).isEmpty();
    PkiAssertions.assertThat(authenticator.authenticate(session))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER);
  }

  @Test
  void sessionLimitsOutliveAReload() {
    TlsConfig tls = fromFiles().build();
    tls.sslContext().getServerSessionContext().setSessionTimeout(60);

    pki.otherCa.writePem(authorities);

    assertThat(tls.reload()).isEmpty();
    assertThat(tls.sslContext().getServerSessionContext().getSessionTimeout()).isEqualTo(60);
  }

  @Test
  void laterChangesToTheBuilderDoNotReachAReload() {
    TlsConfig.Builder builder = fromFiles();
    TlsConfig tls = builder.build();
    builder.certificateAuthorities(pki.otherCa.chain()).key(folder.resolve("absent.key"));

    pki.ca.intermediate("CN=Issuing CA").issue().writePem(authorities);

    assertThat(tls.reload()).isEmpty();
    assertThat(tls.certificates())
        .filteredOn(each -> each.use() == TlsCertificate.Use.TRUSTED)
        .hasSize(1);
  }

  @Test
  void handshakesDuringReloadsGetRightAnswers() throws Exception {
    TlsConfig tls = fromFiles().build();
    TestCertificate eve = pki.otherCa.issue("CN=eve");
    AtomicBoolean isDone = new AtomicBoolean();
    FutureTask<List<Problem>> reloads =
        new FutureTask<>(
            () -> {
              List<Problem> problems = new ArrayList<>();
              do {
                TestCertificate renewed = pki.ca.server().issue();
                renewed.writePem(certificate);
                renewed.writeKeyPem(key);
                problems.addAll(tls.reload());
              } while (!isDone.get());
              return problems;
            });
    try (LogCapture log = LogCapture.start();
        Loopback server = new Loopback(tls.sslContext())) {
      new Thread(reloads).start();
      for (int i = 0; i < 20; i++) {
        assertThat(server.connect(pki.ca.sslContext(pki.alice).getSocketFactory()).succeeded())
            .isTrue();
        assertThat(server.connect(InsistentClient.sending(eve).getSocketFactory()).succeeded())
            .isFalse();
      }
      isDone.set(true);
      assertThat(reloads.get()).isEmpty();
      assertThat(log.text()).contains("Reloaded the TLS keys and trust of ssl.api");
    } finally {
      isDone.set(true);
    }
  }

  private TlsConfig.Builder fromFiles() {
    return pki.blank()
        .certificate(certificate)
        .key(key)
        .certificateAuthorities(authorities)
        .clientAuthentication(ClientAuthentication.REQUIRED);
  }
}
