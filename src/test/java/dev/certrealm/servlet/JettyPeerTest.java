package dev.certrealm.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.http.PkiHandler;
import dev.certrealm.testing.TestCertificate;
import jakarta.servlet.DispatcherType;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.ForwardedRequestCustomizer;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.ProxyConnectionFactory;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Jetty can take the peer's address from a header, or from the PROXY protocol. */
class JettyPeerTest {
  private final Site site = new Site();
  private final Server jetty = new Server();
  private ServerConnector tls;
  private ServerConnector proxyProtocol;

  @AfterEach
  void stop() throws Exception {
    jetty.stop();
  }

  @Test
  void certificateLogsInOverMutualTls() throws Exception {
    start(site.handler());

    assertThat(as(site.alice).get("/who").summary()).isEqualTo("200 alice as admin");
    assertThat(as(site.alice).get("/async").summary()).isEqualTo("200 alice as admin");
    assertThat(as(null).get("/who").summary()).isEqualTo("401 NO_CERTIFICATE");
  }

  @Test
  void strangerCannotBorrowTheProxysAddress() throws Exception {
    start(site.behindProxyAt(Site.FAR_PROXY));

    assertThat(as(site.bob).get("/address", "X-Forwarded-For", Site.FAR_PROXY).body())
        .isEqualTo(Site.FAR_PROXY);
    assertThat(
            as(null)
                .get(
                    "/who", "X-Forwarded-For", Site.FAR_PROXY, "Client-Cert", site.forwardedAlice())
                .summary())
        .isEqualTo("401 UNTRUSTED_PROXY");
    assertThat(overProxyProtocol()).startsWith("HTTP/1.1 401").contains("UNTRUSTED_PROXY");
  }

  @Test
  void realProxyIsKnownThoughItNamesItsClient() throws Exception {
    start(site.behindProxyAt("127.0.0.1"));

    assertThat(
            as(null)
                .get("/who", "Forwarded", "for=198.51.100.9", "Client-Cert", site.forwardedAlice())
                .summary())
        .isEqualTo("200 alice as admin");
    assertThat(overProxyProtocol()).endsWith("alice as admin");
  }

  @Test
  void openConnectionDoesNotOutliveARemovedCa(@TempDir Path folder) throws Exception {
    OpenConnection connection = new OpenConnection(site, folder);
    start(connection.filter, connection.tls.sslContext());

    connection.requireThatItEndsWithItsCa(as(site.alice), "/who");
  }

  @Test
  void applicationSeesTheValidatedChainAndNeverTheProxys() throws Exception {
    start(
        PkiFilter.builder(site.behindProxyWithRole()).requireCertificate(false).build(),
        site.ca.serverContext());

    assertThat(as(site.edge).get("/chain", "Client-Cert", site.forwardedAlice()).body())
        .isEqualTo("2 from CN=alice");
    assertThat(as(site.edge).get("/chain").body()).isEqualTo("none");
  }

  private String overProxyProtocol() throws IOException {
    try (Socket socket =
        new Socket(InetAddress.getLoopbackAddress(), proxyProtocol.getLocalPort())) {
      String request =
          "PROXY TCP4 %s 127.0.0.1 1 2\r\nGET /who HTTP/1.0\r\nClient-Cert: %s\r\n\r\n"
              .formatted(Site.FAR_PROXY, site.forwardedAlice());
      socket.getOutputStream().write(request.getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }

  private Browser as(TestCertificate presented) {
    return site.browser(tls.getLocalPort(), presented);
  }

  private void start(PkiHandler handler) throws Exception {
    start(PkiFilter.builder(handler).build(), site.ca.serverContext());
  }

  private void start(PkiFilter filter, SSLContext sslContext) throws Exception {
    HttpConfiguration http = new HttpConfiguration();
    http.addCustomizer(new SecureRequestCustomizer(false));
    http.addCustomizer(new ForwardedRequestCustomizer());
    SslContextFactory.Server context = new SslContextFactory.Server();
    context.setSslContext(sslContext);
    context.setWantClientAuth(true);
    tls = new ServerConnector(jetty, context, new HttpConnectionFactory(http));
    proxyProtocol =
        new ServerConnector(jetty, new ProxyConnectionFactory(), new HttpConnectionFactory());
    for (ServerConnector connector : List.of(tls, proxyProtocol)) {
      connector.setHost("127.0.0.1");
      jetty.addConnector(connector);
    }
    ServletContextHandler servlets = new ServletContextHandler();
    servlets.addServlet(new WhoServlet(), "/*");
    servlets.addFilter(filter, "/*", EnumSet.allOf(DispatcherType.class));
    jetty.setHandler(servlets);
    jetty.start();
  }
}
