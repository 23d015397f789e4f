package example;

import dev.certrealm.tls.TlsConfig;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;

/** Calls a server on loopback over TLS. */
record Client(HttpClient http, int port) {
  static final Path PKI = Path.of("target/pki");

  static Client of(String name, int port) {
    return with(
        trusting().certificate(PKI.resolve(name + ".pem")).key(PKI.resolve(name + ".key")), port);
  }

  static Client anonymous(int port) {
    return with(trusting(), port);
  }

  /** Returns the status, a space and the body. */
  String get(String path, String... headers) throws IOException, InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("https://localhost:" + port + path))
            .timeout(Duration.ofMinutes(1));
    HttpResponse<String> response =
        http.send(
            (headers.length == 0 ? request : request.headers(headers)).build(),
            HttpResponse.BodyHandlers.ofString());
    return response.statusCode() + " " + response.body();
  }

  private static TlsConfig.Builder trusting() {
    return TlsConfig.builder("client").certificateAuthorities(PKI.resolve("handshake-cas.pem"));
  }

  private static Client with(TlsConfig.Builder tls, int port) {
    return new Client(HttpClient.newBuilder().sslContext(tls.build().sslContext()).build(), port);
  }
}
