package dev.certrealm.config;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.support.Pem;
import dev.certrealm.support.RunningServer;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.tls.TlsConfig;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A realm with no trust of its own, over real handshakes with the contexts of the same settings.
 */
class TlsLayerRealmTest {
  private static final String REALM = "realms.staff.order: 0\nreload.interval: off\n";

  private SettingsFolder folder;
  private String https;

  @BeforeEach
  void makeFolder(@TempDir Path temp) {
    folder = new SettingsFolder(temp);
    https = RunningServer.httpsSettings(folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
  void newAndResumedSessionsGoByTheContextThatTookThemAndNotByAnother(String protocol)
      throws Exception {
    folder.ca().writePem(folder.resolve("nodes.pem"));
    SSLContext client = folder.ca().sslContext(folder.alice());
    try (PkiConfig config =
            folder.load(REALM + https + "ssl.transport.certificate_authorities: nodes.pem");
        SSLServerSocket server = listen(config)) {
      List<SSLSession> sessions =
          List.of(connect(client, server, protocol), connect(client, server, protocol));
      // Under TLS 1.2, a client that wants a ticket gets none, and shakes hands again.
      assertThat(sessions.get(1).getCreationTime() == sessions.get(0).getCreationTime())
          .as("resumed")
          .isEqualTo(protocol.equals("TLSv1.3"));
      sessions.forEach(
          each -> assertThat(config.authenticator().authenticate(each)).isAuthenticatedAs("alice"));

      TestCa.create(folder.clock()).writePem(folder.resolve("ca.pem"));
      assertThat(config.reload()).isEmpty();

      for (SSLSession session : sessions) {
        assertThat(config.authenticator().authenticate(session))
            .isRejectedFor(Reason.UNTRUSTED_ISSUER)
            .hasMessageContaining("'http'");
      }
    }
  }

  @Test
  void contextThatVerifiesNothingAdmitsNobodyEvenWhereTheServerItselfAsks() throws Exception {
    String careless =
        "ssl.http: {certificate: server.pem, key: server.key, verification_mode: none}";
    SSLContext client =
        folder.ca().sslContext(TestCertificate.selfSigned("CN=root", folder.clock()).issue());
    try (PkiConfig config = folder.load(REALM + careless);
        SSLServerSocket server = listen(config)) {
      assertThat(config.authenticator().authenticate(connect(client, server, "TLSv1.3")))
          .isRejectedFor(Reason.UNTRUSTED_ISSUER)
          .hasMessageContaining("verifies nothing");
    }
  }

  @Test
  void contextThatNamesNoAnchorsAdmitsNobodyWhomItsDefaultsLetThrough() throws Exception {
    TestCertificate own = folder.ca().server().extendedKeyUsage().issue();

    own.writeKeyPem(folder.resolve("own.key"));
    // By default a context trusts its own chain, as it does the JDK's CAs.
    Files.writeString(
        folder.resolve("own.pem"), Pem.of(own.certificate(), folder.ca().certificate()));
    try (PkiConfig config = folder.load(REALM + "ssl.http: {certificate: own.pem, key: own.key}");
        SSLServerSocket server = listen(config)) {
      SSLSession session = connect(folder.ca().sslContext(folder.alice()), server, "TLSv1.3");

      assertThat(config.authenticator().authenticate(session))
          .isRejectedFor(Reason.UNTRUSTED_ISSUER)
          .hasMessageContaining("names no anchors");
    }
  }

  @Test
  void realmBuiltInCodeGoesByTheOnlyContextOfTheSettings() throws Exception {
    PkiAuthenticator inCode = folder.ca().authenticator(PkiRealm.builder("code").trustTlsLayer());
    String ownTrust = REALM + "realms.staff.certificate_authorities: ca.pem\n";
    String careless =
        "ssl.http: {certificate: server.pem, key: server.key, verification_mode: none,"
            + " client_authentication: optional}";
    SSLContext stranger =
        folder.ca().sslContext(TestCertificate.selfSigned("CN=root", folder.clock()).issue());
    try (PkiConfig config = folder.load(ownTrust + careless);
        SSLServerSocket server = listen(config)) {
      assertThat(inCode.authenticate(connect(stranger, server, "TLSv1.3")))
          .hasMessageContaining("verifies nothing");
    }
    try (PkiConfig config = folder.load(ownTrust + https);
        SSLServerSocket server = listen(config)) {
      SSLSession session = connect(folder.ca().sslContext(folder.alice()), server, "TLSv1.3");
      assertThat(inCode.authenticate(session)).isAuthenticatedAs("alice");

      TestCa.create(folder.clock()).writePem(folder.resolve("ca.pem"));
      assertThat(config.reload()).isEmpty();

      assertThat(inCode.authenticate(session)).isRejectedFor(Reason.UNTRUSTED_ISSUER);
    }
  }

  @Test
  void contextFromOutsideTheSettingsAdmitsNobodyWhomTheirsWouldNot() throws Exception {
    TestCa partner = TestCa.create(folder.clock());
    TlsConfig foreign =
        TlsConfig.builder("partners")
            .certificate(folder.resolve("server.pem"))
            .key(folder.resolve("server.key"))
            .certificateAuthorities(List.of(partner.certificate(), folder.ca().certificate()))
            .clock(folder.clock())
            .build();
    try (PkiConfig config = folder.load(REALM + https);
        SSLServerSocket server = listen(foreign)) {
      SSLSession alice = connect(folder.ca().sslContext(folder.alice()), server, "TLSv1.3");
      SSLSession bob = connect(folder.ca().sslContext(partner.issue("CN=bob")), server, "TLSv1.3");

      assertThat(config.authenticator().authenticate(alice)).isAuthenticatedAs("alice");
      assertThat(config.authenticator().authenticate(bob))
          .isRejectedFor(Reason.UNTRUSTED_ISSUER)
          .hasMessageContaining("'http'");
    }
  }

  private static SSLServerSocket listen(PkiConfig config) throws IOException {
    return listen(config.tls("http"));
  }

  private static SSLServerSocket listen(TlsConfig tls) throws IOException {
    SSLServerSocket server =
        (SSLServerSocket)
            tls.sslContext()
                .getServerSocketFactory()
                .createServerSocket(0, 1, InetAddress.getLoopbackAddress());
    server.setNeedClientAuth(true);
    server.setSoTimeout(60_000);
    return server;
  }

  /** Returns the server's session. The client reads a byte, and with it its ticket. */
  private static SSLSession connect(SSLContext client, SSLServerSocket server, String protocol)
      throws Exception {
    FutureTask<Integer> calling =
        new FutureTask<>(
            () -> {
              try (SSLSocket socket =
                  (SSLSocket)
                      client
                          .getSocketFactory()
                          .createSocket(server.getInetAddress(), server.getLocalPort())) {
                socket.setEnabledProtocols(new String[] {protocol});
                return socket.getInputStream().read();
              }
            });
    new Thread(calling).start();
    try (SSLSocket accepted = (SSLSocket) server.accept()) {
      accepted.getOutputStream().write(1);
      calling.get();
      return accepted.getSession();
    }
  }
}
