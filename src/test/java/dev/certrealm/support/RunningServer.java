package dev.certrealm.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.config.PkiConfig;
import dev.certrealm.internal.cli.JdkServer;
import dev.certrealm.internal.config.Loaded;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.tls.TlsConfig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import javax.net.ssl.SSLContext;

/** Loaded settings behind a real HTTP server on loopback. */
public final class RunningServer implements AutoCloseable {
  private final PkiConfig config;
  private final JdkServer server;
  private final String scheme;

  /** Serves the settings, and closes them with itself. */
  public RunningServer(PkiConfig config) throws IOException {
    TlsConfig tls = Loaded.by(config).tlsContexts().get("http");
    this.config = config;
    this.server =
        JdkServer.start(
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), config.handler(), tls);
    this.scheme = tls == null ? "http" : "https";
  }

  /** Writes a server's key and certificate, and returns the settings of an optional mutual TLS. */
  public static String httpsSettings(SettingsFolder folder) {
    TestCertificate server = folder.ca().server().issue();
    server.writePem(folder.resolve("server.pem"));
    server.writeKeyPem(folder.resolve("server.key"));
    return """
    ssl.http:
      certificate: server.pem
      key: server.key
      certificate_authorities: ca.pem
      client_authentication: optional
    """;
  }

  public PkiConfig config() {
    return config;
  }

  public int port() {
    return server.port();
  }

  /** Returns a caller that keeps its connection open between requests. */
  public Caller caller(SSLContext context) {
    return new Caller(
        HttpClient.newBuilder().sslContext(context).version(HttpClient.Version.HTTP_1_1).build());
  }

  @Override
  public void close() {
    server.close();
    config.close();
  }

  /** One HTTP client. Headers are given as names and values in turn. */
  public final class Caller {
    private final HttpClient client;

    private Caller(HttpClient client) {
      this.client = client;
    }

    public HttpResponse<String> whoAmI(String... headers) throws IOException, InterruptedException {
      return send("GET", "/_security/_authenticate", "", headers);
    }

    public HttpResponse<String> send(String method, String target, String body, String... headers)
        throws IOException, InterruptedException {
      return send(method, target, body.getBytes(UTF_8), headers);
    }

    public HttpResponse<String> send(String method, String target, byte[] body, String... headers)
        throws IOException, InterruptedException {
      HttpRequest.Builder request =
          HttpRequest.newBuilder(URI.create(scheme + "://127.0.0.1:" + port() + target))
              .timeout(Duration.ofMinutes(1))
              .method(
                  method,
                  body.length == 0 ? BodyPublishers.noBody() : BodyPublishers.ofByteArray(body));
      if (headers.length > 0) {
        request.headers(headers);
      }
      return client.send(request.build(), BodyHandlers.ofString());
    }
  }
}
