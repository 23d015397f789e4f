package dev.certrealm.tls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsExchange;
import com.sun.net.httpserver.HttpsServer;
import dev.certrealm.testing.TestCertificate;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import javax.net.ssl.HttpsURLConnection;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The JDK's HTTP server and clients, given nothing but the context. */
class JdkHttpTest {
  private final Pki pki = new Pki();
  @TempDir private Path folder;
  private HttpsServer server;

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void serverRequiresACertificateAndFollowsAReload() throws Exception {
    Path authorities = pki.ca.writePem(folder.resolve("ca.pem"));
    TlsConfig tls =
        pki.presenting(pki.server)
            .certificateAuthorities(authorities)
            .clientAuthentication(ClientAuthentication.REQUIRED)
            .build();
    URI uri = serve(tls);
    HttpClient alice = clientOf(asAlice());

    assertThat(get(alice, uri)).isEqualTo("CN=alice");
    assertThatThrownBy(() -> get(clientOf(pki.client()), uri)).isInstanceOf(IOException.class);

    pki.otherCa.writePem(authorities);
    assertThat(tls.reload()).isEmpty();

    TestCertificate bob = pki.otherCa.issue("CN=bob");
    assertThatThrownBy(() -> get(alice, uri)).isInstanceOf(IOException.class);
    assertThat(get(clientOf(pki.client().key(bob.keyPair().getPrivate(), bob.chain())), uri))
        .isEqualTo("CN=bob");
  }

  @Test
  void onlyFullModeRefusesAnotherHostsCertificate() throws Exception {
    TestCertificate other =
        pki.ca.client("CN=other").extendedKeyUsage("serverAuth").dnsName("other.test").issue();
    URI uri = serve(pki.presenting(other).certificateAuthorities(pki.ca.chain()).build());
    TlsConfig.Builder lenient = asAlice().verificationMode(VerificationMode.CERTIFICATE);

    assertThatThrownBy(() -> get(clientOf(asAlice()), uri))
        .hasStackTraceContaining("No subject alternative names");
    assertThatThrownBy(() -> getByUrl(asAlice(), uri))
        .hasStackTraceContaining("No subject alternative names");
    assertThat(get(clientOf(lenient), uri)).isEqualTo("CN=alice");
    assertThat(getByUrl(lenient, uri)).isEqualTo("CN=alice");
  }

  private TlsConfig.Builder asAlice() {
    return pki.client().key(pki.alice.keyPair().getPrivate(), pki.alice.chain());
  }

  private URI serve(TlsConfig tls) throws Exception {
    InetAddress address = InetAddress.getLoopbackAddress();
    server = HttpsServer.create(new InetSocketAddress(address, 0), 0);
    server.setHttpsConfigurator(new HttpsConfigurator(tls.sslContext()));
    server.createContext(
        "/",
        exchange -> {
          byte[] name =
              ((HttpsExchange) exchange)
                  .getSSLSession()
                  .getPeerPrincipal()
                  .getName()
                  .getBytes(UTF_8);
          exchange.getResponseHeaders().add("Connection", "close");
          exchange.sendResponseHeaders(200, name.length);
          try (OutputStream body = exchange.getResponseBody()) {
            body.write(name);
          }
        });
    server.start();
    return new URI(
        "https", null, address.getHostAddress(), server.getAddress().getPort(), "/", null, null);
  }

  private static HttpClient clientOf(TlsConfig.Builder tls) {
    return HttpClient.newBuilder().sslContext(tls.build().sslContext()).build();
  }

  private static String get(HttpClient client, URI uri) throws Exception {
    return client.send(HttpRequest.newBuilder(uri).build(), BodyHandlers.ofString()).body();
  }

  private static String getByUrl(TlsConfig.Builder tls, URI uri) throws IOException {
    HttpsURLConnection connection = (HttpsURLConnection) uri.toURL().openConnection();
    connection.setSSLSocketFactory(tls.build().sslContext().getSocketFactory());
    try (var body = connection.getInputStream()) {
      return new String(body.readAllBytes(), UTF_8);
    }
  }
}
