package dev.certrealm.internal.fetch;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsExchange;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.path.ServedRealm;
import dev.certrealm.internal.signature.SignatureRules;
import dev.certrealm.internal.signature.Verifier;
import dev.certrealm.support.ScriptedServer;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.URI;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The forms that an answer takes, and servers that never fall silent. */
class HttpTest {
  private static final String OK = "HTTP/1.1 200 OK\r\n";
  private static final String CHUNKED = OK + "Transfer-Encoding: chunked\r\n\r\n";
  private static final Http.Limits AMPLE = new Http.Limits(Duration.ofMinutes(1), 1 << 20, false);

  private final InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
  @AutoClose private final ServerSocket listener = new ServerSocket(0, 1, loopback);
  @AutoClose private final Http http = new Http(Duration.ofMinutes(1), host -> false, List::of);
  private final URI address = URI.create("http://127.0.0.1:" + listener.getLocalPort() + "/a?b");
  private final List<String> request = new CopyOnWriteArrayList<>();
  private final CountDownLatch dripping = new CountDownLatch(3);
  private FutureTask<Boolean> wasCutOff;
  private volatile boolean isSocks;

  HttpTest() throws IOException {}

  private String get(URI from, Http.Limits limits) throws IOException {
    return new String(
        http.send(Request.get(from, Map.of()), limits, answer -> answer.body().readAllBytes()),
        US_ASCII);
  }

  @ParameterizedTest
  @ValueSource(strings = {OK + "X-Drip: ", OK + "\r\n", CHUNKED + "1;"})
  void drippingHeaderBodyOrChunkHeaderIsCutOff(String start) throws Exception {
    drip(start);
    assertThatThrownBy(() -> get(address, new Http.Limits(Duration.ofMillis(500), 1 << 20, false)))
        .hasMessage("it timed out after 500 ms");
    assertThat(wasCutOff.get()).isTrue();
  }

  @Test
  void closeCutsOffADrippingChunkHeader() throws Exception {
    drip(CHUNKED + "1;");
    FutureTask<String> fetch = new FutureTask<>(() -> get(address, AMPLE));
    new Thread(fetch).start();
    dripping.await();
    http.close();
    assertThat(wasCutOff.get()).isTrue();
    assertThatThrownBy(fetch::get).hasMessageContaining("closed");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "HTTP/1.0 200\n\nhello, world",
        OK + "content-LENGTH:  12\r\n\r\nhello, world and more",
        "HTTP/1.1 103 Hints\r\nContent-Length: 1\r\n\r\n" + OK + "\r\nhello, world",
        CHUNKED + "2;a=b\r\nhe\r\nA\r\nllo, world\r\n0\r\nTrailer: x\r\n\r\n"
      })
  void bodyIsReadInEachFraming(String answer) throws IOException {
    serve(answer);
    assertThat(get(address, AMPLE)).isEqualTo("hello, world");
    assertThat(request)
        .startsWith("GET /a?b HTTP/1.1")
        .contains("Host: " + address.getAuthority(), "Cache-Control: no-cache");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        OK,
        OK + "Content-Length: 3\r\n\r\nab",
        CHUNKED + "1\r\na\r\n",
        CHUNKED + "1\r\nab\r\n0\r\n\r\n"
      })
  void answerThatBreaksOffIsTriedOnceMoreAndNamed(String answer) {
    serve(answer, answer, OK + "\r\nthird");
    assertThatThrownBy(() -> get(address, AMPLE)).hasMessageContaining("before the answer was");
    assertThat(request).filteredOn(line -> line.startsWith("GET")).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", OK + "Content-Length: 3\r\n\r\nab"})
  void droppedGetOrPostIsTriedAgainAtOnce(String dropped) throws IOException {
    serve(dropped, OK + "\r\ngot", dropped, OK + "\r\nposted");

    assertThat(get(address, AMPLE)).isEqualTo("got");
    byte[] posted =
        http.send(
            Request.ocsp(address, new byte[0]), AMPLE, answer -> answer.body().readAllBytes());
    assertThat(posted).asString(US_ASCII).isEqualTo("posted");
  }

  @ParameterizedTest
  @ValueSource(strings = {"SSH-2.0\r\n\r\n", OK + "Content-Length: x\r\n\r\n"})
  void nonsenseIsNamed(String answer) {
    serve(answer);
    assertThatThrownBy(() -> get(address, AMPLE)).hasMessageStartingWith("its answer is not HTTP");
  }

  @Test
  void serverThatWantsAClientCertificateGetsTheJvmsOwn() throws Exception {
    TestCa ca = TestCa.create();
    HttpsServer server = HttpsServer.create(new InetSocketAddress(loopback, 0), 0);
    server.setHttpsConfigurator(
        new HttpsConfigurator(ca.serverContext()) {
          @Override
          public void configure(HttpsParameters parameters) {
            SSLParameters wanting = getSSLContext().getDefaultSSLParameters();
            wanting.setWantClientAuth(true);
            parameters.setSSLParameters(wanting);
          }
        });
    server.createContext(
        "/",
        exchange -> {
          try {
            ScriptedServer.send(
                exchange,
                ((HttpsExchange) exchange)
                    .getSSLSession()
                    .getPeerPrincipal()
                    .getName()
                    .getBytes(US_ASCII));
          } catch (SSLPeerUnverifiedException anonymous) {
            exchange.sendResponseHeaders(400, -1);
          }
          exchange.close();
        });
    server.start();
    List<ParsedCertificate> anchors = List.of(ParsedCertificate.of(ca.certificate()));
    ServedRealm realm =
        new ServedRealm(
            () -> anchors,
            List::of,
            new SignatureRules(false, false, Verifier.FASTEST),
            ca.clock());
    SSLSocketFactory before = HttpsURLConnection.getDefaultSSLSocketFactory();
    HttpsURLConnection.setDefaultSSLSocketFactory(
        ca.sslContext(ca.issue("CN=service")).getSocketFactory());
    try (Http trusting = new Http(Duration.ofMinutes(1), host -> false, () -> List.of(realm))) {
      Request get =
          Request.get(URI.create("https://localhost:" + server.getAddress().getPort()), Map.of());
      byte[] body = trusting.send(get, AMPLE, answer -> answer.body().readAllBytes());
      assertThat(body).asString(US_ASCII).isEqualTo("CN=service");
    } finally {
      HttpsURLConnection.setDefaultSSLSocketFactory(before);
      server.stop(0);
    }
  }

  @Test
  void headIsHeldToALimit() {
    serve(OK + ("A: " + "b".repeat(1000) + "\r\n").repeat(1000) + "\r\n");

    assertThatThrownBy(() -> get(address, AMPLE))
        .hasMessageContaining("its head is over the limit");
  }

  @Test
  void proxyGetsThePasswordThatItAsksFor() throws IOException {
    String asks =
        String.join(
            "\r\n",
            "HTTP/1.1 407 No",
            "Proxy-Authenticate: Basic realm=p",
            "Connection: close",
            "Content-Length: 0",
            "",
            "");
    ProxySelector before = ProxySelector.getDefault();
    ProxySelector.setDefault(
        ProxySelector.of(new InetSocketAddress(loopback, listener.getLocalPort())));
    try {
      serve(asks, asks, OK + "\r\nrelayed");
      assertThatThrownBy(() -> get(address, AMPLE)).hasMessageContaining("http.proxyUser");

      System.setProperty("http.proxyUser", "svc");
      System.setProperty("http.proxyPassword", "secret");
      assertThat(get(address, AMPLE)).isEqualTo("relayed");
      assertThat(request).containsOnlyOnce("Proxy-Authorization: Basic c3ZjOnNlY3JldA==");
    } finally {
      ProxySelector.setDefault(before);
      System.clearProperty("http.proxyUser");
      System.clearProperty("http.proxyPassword");
    }
  }

  @Test
  void socksProxyIsUsedWithinTheSameLimits() throws Exception {
    ProxySelector before = ProxySelector.getDefault();
    ProxySelector.setDefault(
        new ProxySelector() {
          @Override
          public List<Proxy> select(URI uri) {
            return List.of(new Proxy(Proxy.Type.SOCKS, listener.getLocalSocketAddress()));
          }

          @Override
          public void connectFailed(URI uri, SocketAddress proxy, IOException failure) {}
        });
    isSocks = true;
    try {
      serve(CHUNKED + "2;a=b\r\nre\r\n5\r\nlayed\r\n0\r\n\r\n");
      assertThat(get(address, AMPLE)).isEqualTo("relayed");
      drip(OK + "\r\n");
      assertThatThrownBy(
              () -> get(address, new Http.Limits(Duration.ofMillis(500), 1 << 20, false)))
          .hasMessage("it timed out after 500 ms");
      assertThat(wasCutOff.get()).isTrue();
    } finally {
      ProxySelector.setDefault(before);
    }
  }

  @Test
  void jvmsProxyIsUsed() throws IOException {
    ProxySelector before = ProxySelector.getDefault();
    ProxySelector.setDefault(
        ProxySelector.of(new InetSocketAddress(loopback, listener.getLocalPort())));
    try (ScriptedServer origin = new ScriptedServer()) {
      serve(OK + "\r\nrelayed");
      assertThat(get(URI.create(origin.url()), AMPLE)).isEqualTo("relayed");
      assertThat(request).startsWith("GET " + origin.url() + " HTTP/1.1");
    } finally {
      ProxySelector.setDefault(before);
    }
  }

  @Test
  void httpsServerMustBeTrustedAndHaveTheName() throws Exception {
    SSLContext context =
        contextOf(
            TestCertificate.selfSigned("CN=localhost", Clock.systemUTC())
                .extendedKeyUsage("serverAuth")
                .issue());
    HttpsServer server = HttpsServer.create(new InetSocketAddress(loopback, 0), 0);
    server.setHttpsConfigurator(new HttpsConfigurator(context));
    server.createContext("/", exchange -> ScriptedServer.send(exchange, "hi".getBytes(US_ASCII)));
    server.start();
    URI named = URI.create("https://localhost:" + server.getAddress().getPort());
    URI unnamed = URI.create("https://127.0.0.1:" + server.getAddress().getPort());
    SSLSocketFactory before = HttpsURLConnection.getDefaultSSLSocketFactory();
    try {
      assertThatThrownBy(() -> get(named, AMPLE)).hasMessageContaining("PKIX");
      HttpsURLConnection.setDefaultSSLSocketFactory(context.getSocketFactory());
      assertThatThrownBy(() -> get(unnamed, AMPLE)).hasMessageContaining("alternative names");
      assertThat(get(named, AMPLE)).isEqualTo("hi");
    } finally {
      HttpsURLConnection.setDefaultSSLSocketFactory(before);
      server.stop(0);
    }
  }

  private static SSLContext contextOf(TestCertificate own) throws Exception {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    char[] password = "secret".toCharArray();
    store.setKeyEntry(
        "own", own.keyPair().getPrivate(), password, new Certificate[] {own.certificate()});
    KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
    keys.init(store, password);
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    return context;
  }

  /** Gives each answer on a connection of its own. */
  private void serve(String... answers) {
    inBackground(
        () -> {
          for (String answer : answers) {
            answer(answer, false);
          }
          return false;
        });
  }

  private void drip(String start) {
    inBackground(() -> answer(start, true));
  }

  /** Grants a SOCKS 5 client its connection, and then plays the server itself (RFC 1928). */
  private static void acceptSocks(Socket socket) throws IOException {
    InputStream in = socket.getInputStream();
    in.skipNBytes(in.readNBytes(2)[1]);
    socket.getOutputStream().write(new byte[] {5, 0});
    in.skipNBytes(in.readNBytes(5)[4] + 2);
    socket.getOutputStream().write(new byte[] {5, 0, 0, 1, 0, 0, 0, 0, 0, 0});
  }

  private void inBackground(Callable<Boolean> server) {
    wasCutOff = new FutureTask<>(server);
    Thread thread = new Thread(wasCutOff);
    thread.setDaemon(true);
    thread.start();
  }

  /** Returns whether the client hung up first. */
  private boolean answer(String start, boolean drips) throws InterruptedException {
    try (Socket socket = listener.accept()) {
      if (isSocks) {
        acceptSocks(socket);
      }
      new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII))
          .lines()
          .takeWhile(line -> !line.isEmpty())
          .forEach(request::add);
      socket.getOutputStream().write(start.getBytes(US_ASCII));
      // The count only ends a test that has already failed.
      for (int i = 0; drips && i < 1500; i++) {
        socket.getOutputStream().write('x');
        dripping.countDown();
        Thread.sleep(20);
      }
      return false;
    } catch (IOException | UncheckedIOException hungUp) {
      return true;
    }
  }
}
