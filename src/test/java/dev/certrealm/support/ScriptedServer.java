package dev.certrealm.support;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** An HTTP server on loopback that answers as a test tells it to, however badly. */
public final class ScriptedServer implements AutoCloseable {
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;
  private final AtomicInteger requests = new AtomicInteger();
  private volatile Script script = (exchange, request) -> exchange.sendResponseHeaders(404, -1);

  public ScriptedServer() {
    try {
      InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
      server = HttpServer.create(new InetSocketAddress(loopback, 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.setExecutor(threads);
    server.createContext("/", this::handle);
    server.start();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Script current = script;
      requests.incrementAndGet();
      current.run(exchange, exchange.getRequestBody().readAllBytes());
    } catch (Exception e) {
      throw new IOException(e);
    }
  }

  public static void send(HttpExchange exchange, byte[] body) throws IOException {
    exchange.sendResponseHeaders(200, body.length);
    exchange.getResponseBody().write(body);
    exchange.getResponseBody().flush();
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/";
  }

  public int requests() {
    return requests.get();
  }

  public void runs(Script next) {
    script = next;
  }

  public void serves(byte[] body) {
    runs((exchange, request) -> send(exchange, body));
  }

  public void fails(int status) {
    runs((exchange, request) -> exchange.sendResponseHeaders(status, -1));
  }

  public void hangs() {
    runs((exchange, request) -> new CountDownLatch(1).await());
  }

  public void redirects(String location) {
    runs(
        (exchange, request) -> {
          exchange.getResponseHeaders().set("Location", location);
          exchange.sendResponseHeaders(302, -1);
        });
  }

  @Override
  public void close() {
    threads.shutdownNow();
    server.stop(0);
  }

  /** What to do with a request. */
  public interface Script {
    void run(HttpExchange exchange, byte[] request) throws Exception;
  }
}
