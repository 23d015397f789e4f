package dev.certrealm.tls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.certrealm.servlet.Site;
import dev.certrealm.servlet.WebApp;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.IOException;
import java.net.Proxy;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.SSLPeerUnverifiedException;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import okhttp3.Response;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

/** The key and trust managers in the stacks that need them, across a change of CA. */
class OtherStacksTest {
  private final Site site = new Site();
  private final TestCa oldCa = site.ca;
  private final TestCa newCa = TestCa.root("CN=New CA", site.clock).issue();
  @TempDir private Path folder;
  private TlsConfig server;
  private TlsConfig client;
  private DisposableServer netty;

  @BeforeEach
  void load() {
    writeFiles(oldCa);
    server = from("server").clientAuthentication(ClientAuthentication.REQUIRED).build();
    client = from("client").build();
  }

  @AfterEach
  void stop() {
    if (netty != null) {
      netty.disposeNow();
    }
  }

  @Test
  void okHttpAndTomcatFollowAReload() throws Exception {
    try (WebApp tomcat = new WebApp(site, folder.resolve("tomcat"))) {
      tomcat.use(server);
      tomcat.start();

      requireThatBothFollow("https://127.0.0.1:" + tomcat.tlsPort() + "/app/who");
    }
  }

  @Test
  void okHttpAndNettyFollowAReload() throws Exception {
    requireThatBothFollow(startNetty(nettyContext().build()));
  }

  @Test
  void nettyClientFollowsAReload() throws Exception {
    String url = startNetty(nettyContext().build());
    SslContext context =
        SslContextBuilder.forClient()
            .keyManager(client.keyManager())
            .trustManager(client.trustManager())
            .build();
    var call =
        reactor.netty.http.client.HttpClient.newConnection()
            .secure(spec -> spec.sslContext(context))
            .get()
            .uri(url)
            .responseContent()
            .aggregate()
            .asString();

    writeFiles(newCa);
    assertThat(server.reload()).isEmpty();
    assertThatThrownBy(call::block).hasStackTraceContaining("UNTRUSTED_ISSUER");
    assertThat(client.reload()).isEmpty();
    assertThat(call.block()).isEqualTo("hello");
  }

  @Test
  void nettysOwnCacheResumesAClientOfARemovedCa() throws Exception {
    String url = startNetty(nettyContext().build());
    OkHttpClient alice = okHttp(client).build();
    assertThat(statusOf(alice, url)).isEqualTo(200);

    newCa.writePem(folder.resolve("server-ca.pem"));
    assertThat(server.reload()).isEmpty();

    assertThat(statusOf(alice, url)).as("what the manual warns of").isEqualTo(200);
    assertThatThrownBy(() -> statusOf(okHttp(from("client").build()).build(), url))
        .isInstanceOf(IOException.class);
  }

  @Test
  void okHttpChecksTheHostNameItselfWhateverTheMode() throws Exception {
    write("server", oldCa.client("CN=elsewhere").extendedKeyUsage("serverAuth").issue(), oldCa);
    assertThat(server.reload()).isEmpty();
    String url = startNetty(nettyContext().build());
    TlsConfig lax = from("client").verificationMode(VerificationMode.CERTIFICATE).build();

    assertThatThrownBy(() -> statusOf(okHttp(lax).build(), url))
        .isInstanceOf(SSLPeerUnverifiedException.class);
    assertThat(statusOf(okHttp(lax).hostnameVerifier((host, session) -> true).build(), url))
        .isEqualTo(200);
    assertThatThrownBy(
            () -> statusOf(okHttp(client).hostnameVerifier((host, session) -> true).build(), url))
        .hasMessageContaining("refused the server");
  }

  @Test
  void aliasChosenBeforeAReloadStillGivesItsOwnKeyAndChain() {
    var keys = server.keyManager();
    String before = keys.chooseServerAlias("EC", null, null);
    var key = keys.getPrivateKey(before);
    X509Certificate[] chain = keys.getCertificateChain(before);

    writeFiles(newCa);
    assertThat(server.reload()).isEmpty();
    String after = keys.chooseServerAlias("EC", null, null);

    assertThat(keys.getPrivateKey(before)).isEqualTo(key).isNotEqualTo(keys.getPrivateKey(after));
    assertThat(keys.getCertificateChain(before))
        .isEqualTo(chain)
        .isNotEqualTo(keys.getCertificateChain(after));
    assertThat(keys.getServerAliases("EC", null)).containsExactly(after);
    assertThat(keys.getPrivateKey("tomcat")).isNull();
    assertThat(server.trustManager().getAcceptedIssuers()).containsExactly(newCa.certificate());
  }

  private void requireThatBothFollow(String url) throws IOException {
    OkHttpClient following = okHttp(client).build();
    TlsConfig oldKeyOnly =
        TlsConfig.builder("old")
            .clock(site.clock)
            .key(site.bob.keyPair().getPrivate(), site.bob.chain())
            .certificateAuthorities(List.of(oldCa.certificate(), newCa.certificate()))
            .build();
    assertThat(statusOf(following, url)).isEqualTo(200);

    writeFiles(newCa);
    assertThat(client.reload()).isEmpty();
    assertThatThrownBy(() -> statusOf(following, url)).hasMessageContaining("UNTRUSTED_ISSUER");
    assertThat(server.reload()).isEmpty();

    assertThat(statusOf(following, url)).isEqualTo(200);
    assertThatThrownBy(() -> statusOf(okHttp(oldKeyOnly).build(), url))
        .isInstanceOf(IOException.class);
  }

  private SslContextBuilder nettyContext() {
    return SslContextBuilder.forServer(server.keyManager())
        .trustManager(server.trustManager())
        .clientAuth(ClientAuth.REQUIRE);
  }

  private String startNetty(SslContext context) {
    netty =
        HttpServer.create()
            .host("127.0.0.1")
            .secure(spec -> spec.sslContext(context))
            .handle((request, response) -> response.sendString(Mono.just("hello")))
            .bindNow();
    return "https://127.0.0.1:" + netty.port();
  }

  private static OkHttpClient.Builder okHttp(TlsConfig tls) {
    return new OkHttpClient.Builder()
        .proxy(Proxy.NO_PROXY)
        .sslSocketFactory(tls.sslContext().getSocketFactory(), tls.trustManager());
  }

  /** Each call has a connection of its own. */
  private static int statusOf(OkHttpClient caller, String url) throws IOException {
    Request request = new Request.Builder().url(url).header("Connection", "close").build();
    try (Response response = caller.newCall(request).execute()) {
      return response.code();
    }
  }

  private void writeFiles(TestCa ca) {
    write("server", ca.server().issue(), ca);
    write("client", ca.issue("CN=alice"), ca);
  }

  private void write(String side, TestCertificate own, TestCa trusted) {
    own.writePem(folder.resolve(side + ".pem"));
    own.writeKeyPem(folder.resolve(side + ".key"));
    trusted.writePem(folder.resolve(side + "-ca.pem"));
  }

  private TlsConfig.Builder from(String side) {
    return TlsConfig.builder(side)
        .clock(site.clock)
        .certificate(folder.resolve(side + ".pem"))
        .key(folder.resolve(side + ".key"))
        .certificateAuthorities(folder.resolve(side + "-ca.pem"));
  }
}
