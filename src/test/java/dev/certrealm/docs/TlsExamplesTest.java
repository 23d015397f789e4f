package dev.certrealm.docs;

import static dev.certrealm.tls.Loopback.connect;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.certrealm.config.TlsLoader;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.tls.ClientAuthentication;
import dev.certrealm.tls.TlsConfig;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples of docs/tls.md. */
class TlsExamplesTest {
  private final TestCa ca = TestCa.create();
  @TempDir private Path folder;

  @Test
  void builtContextServesHttps() throws Exception {
    TestCertificate own = ca.server().issue();
    own.writePem(folder.resolve("server.pem"));
    own.writeKeyPem(folder.resolve("server.key"));
    ca.writePem(folder.resolve("ca.pem"));
    HttpsServer server =
        HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", exchange -> exchange.sendResponseHeaders(204, -1));

    TlsConfig tls =
        TlsConfig.builder("api")
            .certificate(folder.resolve("server.pem"))
            .key(folder.resolve("server.key"))
            .certificateAuthorities(folder.resolve("ca.pem"))
            .clientAuthentication(ClientAuthentication.REQUIRED)
            .build();
    server.setHttpsConfigurator(new HttpsConfigurator(tls.sslContext()));

    server.start();
    try {
      HttpClient alice =
          HttpClient.newBuilder().sslContext(ca.sslContext(ca.issue("CN=alice"))).build();
      URI uri = URI.create("https://localhost:" + server.getAddress().getPort());
      assertThat(
              alice
                  .send(HttpRequest.newBuilder(uri).build(), BodyHandlers.discarding())
                  .statusCode())
          .isEqualTo(204);
    } finally {
      server.stop(0);
    }
  }

  @Test
  void loadedContextServesAClient() throws Exception {
    ca.writePem(folder.resolve("ca.pem"));
    Files.writeString(folder.resolve("app.yml"), "billing.ssl.certificate_authorities: ca.pem");

    TlsConfig tls =
        TlsLoader.under("billing.ssl")
            .defaults(defaults -> defaults.supportedProtocols("TLSv1.3"))
            .load(folder.resolve("app.yml"))
            .orElseThrow();
    HttpClient client = HttpClient.newBuilder().sslContext(tls.sslContext()).build();

    assertThat(client.sslParameters().getProtocols()).containsExactly("TLSv1.3");
    assertThat(connect(client.sslContext(), ca.serverContext()).succeeded()).isTrue();
  }
}
