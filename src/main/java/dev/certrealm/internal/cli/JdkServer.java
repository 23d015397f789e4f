package dev.certrealm.internal.cli;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsExchange;
import com.sun.net.httpserver.HttpsServer;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.http.PkiResponse;
import dev.certrealm.internal.http.HandlerBridges;
import dev.certrealm.tls.TlsConfig;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The handler on the JDK's HTTP server. */
public final class JdkServer implements AutoCloseable {
  // A slow client holds a thread until its time is up, so there is one for each connection.
  static final int MOST_CONNECTIONS = 1000;

  private final HttpServer server;
  private final ExecutorService threads;

  private JdkServer(HttpServer server, ExecutorService threads) {
    this.server = server;
    this.threads = threads;
  }

  /** Starts listening, with HTTPS if there is a TLS context. */
  public static JdkServer start(
      InetSocketAddress address, PkiHandler handler, @Nullable TlsConfig tls) throws IOException {
    HttpServer server = tls == null ? HttpServer.create(address, 0) : https(address, tls);
    ExecutorService threads =
        new ThreadPoolExecutor(0, MOST_CONNECTIONS, 1, TimeUnit.MINUTES, new SynchronousQueue<>());
    server.setExecutor(threads);
    server.createContext("/", exchange -> answer(exchange, handler));
    server.start();
    return new JdkServer(server, threads);
  }

  /** Returns the port that it listens on. */
  public int port() {
    return server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private static HttpServer https(InetSocketAddress address, TlsConfig tls) throws IOException {
    HttpsServer server = HttpsServer.create(address, 0);
    // The default configurator applies the context's default parameters, which are the configured
    // ones.
    server.setHttpsConfigurator(new HttpsConfigurator(tls.sslContext()));
    return server;
  }

  private static void answer(HttpExchange exchange, PkiHandler handler) throws IOException {
    try (exchange) {
      URI uri = exchange.getRequestURI();
      String target = uri.getRawPath() + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery());
      PkiRequest request =
          PkiRequest.builder(exchange.getRequestMethod(), target)
              .headers(exchange.getRequestHeaders()::get)
              .peerAddress(exchange.getRemoteAddress().getAddress())
              .tlsSession(exchange instanceof HttpsExchange https ? https.getSSLSession() : null)
              .body(exchange::getRequestBody)
              .build();
      PkiResponse response = HandlerBridges.STANDALONE.get().apply(handler, request);
      response.headers().forEach(exchange.getResponseHeaders()::set);
      // A refusal may leave the body unread. Skipping it later, the JDK's HTTPS server can swallow
      // the
      // start of the client's next request, and then never answers that.
      if (response.status() >= HttpURLConnection.HTTP_BAD_REQUEST
          && !exchange.getRequestMethod().equals("GET")) {
        exchange.getResponseHeaders().set("Connection", "close");
      }
      byte[] body = exchange.getRequestMethod().equals("HEAD") ? new byte[0] : response.body();
      exchange.sendResponseHeaders(response.status(), body.length == 0 ? -1 : body.length);
      if (body.length > 0) {
        exchange.getResponseBody().write(body);
      }
    }
  }
}
