package dev.certrealm.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Rejected;
import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.delegation.TrustedProxy;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.testing.ProxyHeaders;
import dev.certrealm.testing.TestCertificate;
import java.nio.file.Path;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.filters.RemoteIpFilter;
import org.apache.catalina.valves.RemoteIpValve;
import org.apache.catalina.valves.SSLValve;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Tomcat and its filters can take the peer's address and certificate from headers. */
class TomcatPeerTest extends WebAppFixture {
  enum Rewriter {
    NONE,
    REMOTE_IP_VALVE,
    REMOTE_IP_FILTER,
    FORWARDED_HEADER_FILTER
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NONE")
  void strangerCannotBorrowTheProxysAddress(Rewriter rewriter) throws Exception {
    start(rewriter, site.behindProxyAt(Site.FAR_PROXY));

    assertThat(app.as(site.bob).get("/app/address", "X-Forwarded-For", Site.FAR_PROXY).body())
        .as("the application sees the rewritten address")
        .isEqualTo(Site.FAR_PROXY);
    assertThat(
            app.plain()
                .get(
                    "/app/who",
                    "X-Forwarded-For",
                    Site.FAR_PROXY,
                    "Client-Cert",
                    site.forwardedAlice())
                .summary())
        .isEqualTo("401 UNTRUSTED_PROXY");
  }

  @ParameterizedTest
  @EnumSource
  void realProxyIsKnownThoughItNamesItsClient(Rewriter rewriter) throws Exception {
    start(rewriter, site.behindProxyAt("127.0.0.1"));

    assertThat(
            app.plain()
                .get(
                    "/app/who",
                    "X-Forwarded-For",
                    "198.51.100.9",
                    "Client-Cert",
                    site.forwardedAlice())
                .summary())
        .isEqualTo("200 alice as admin");
    assertThat(app.as(site.edge).get("/app/who", "X-Forwarded-For", "198.51.100.9").summary())
        .as("the proxy is not taken for a direct caller")
        .isEqualTo("401 NO_CERTIFICATE");
  }

  @Test
  void repeatedHeaderIsSeenAsRepeated() throws Exception {
    start(Rewriter.NONE, site.behindProxyAt("127.0.0.1"));

    assertThat(
            app.plain()
                .get("/app/who", "Client-Cert", site.forwardedAlice(), "Client-Cert", "::")
                .summary())
        .isEqualTo("401 MALFORMED");
  }

  @Test
  void openConnectionDoesNotOutliveARemovedCa(@TempDir Path files) throws Exception {
    OpenConnection connection = new OpenConnection(site, files);
    app.use(connection.tls);
    app.start(connection.filter);

    connection.requireThatItEndsWithItsCa(app.as(site.alice), "/app/who");
  }

  @Test
  void sslValveMakesNobodyAUser() throws Exception {
    app.add(new SSLValve());
    app.start(
        PkiFilter.builder(site.handler())
            .requireCertificate(false)
            .trustContainerHandshake()
            .build());
    String[] claim = {"ssl_client_escaped_cert", escaped(site.alice)};

    assertThat(app.plain().get("/app/who", claim).summary()).isEqualTo("401 UNTRUSTED_PROXY");
    assertThat(app.as(null).get("/app/who", claim).summary()).isEqualTo("401 UNTRUSTED_PROXY");
    assertThat(app.as(site.bob).get("/app/who", claim).summary()).isEqualTo("200 bob");
    assertThat(((Rejected) site.heard.get(0)).message())
        .contains("did not come from its own TLS handshake");
  }

  @Test
  void sslValveUnderAnyHeaderMakesNobodyTheProxy() throws Exception {
    SSLValve valve = new SSLValve();
    valve.setSslClientEscapedCertHeader("X-Own");
    app.add(valve);
    start(Rewriter.NONE, site.behindProxyWithRole());
    String[] claim = {"X-Own", escaped(site.edge), "Client-Cert", site.forwardedAlice()};

    assertThat(app.plain().get("/app/who", claim).summary()).isEqualTo("401 UNTRUSTED_PROXY");
    assertThat(app.as(site.bob).get("/app/who", claim).summary()).isEqualTo("401 UNTRUSTED_PROXY");
    assertThat(app.as(site.edge).get("/app/who", claim).summary()).isEqualTo("200 alice as admin");
  }

  @Test
  void proxyMayUseTheHeaderThatSslValveReadsToo() throws Exception {
    String header = "ssl_client_escaped_cert";
    app.add(new SSLValve());
    start(
        Rewriter.NONE,
        PkiHandler.builder(site.authenticator)
            .proxy(
                TrustedProxy.builder(ProxyFormat.NGINX)
                    .header(header)
                    .trustedAddresses("127.0.0.1")
                    .build())
            .build());

    assertThat(app.plain().get("/app/who", header, escaped(site.bob)).summary())
        .isEqualTo("200 bob");
  }

  private void start(Rewriter rewriter, PkiHandler handler) throws LifecycleException {
    PkiFilter filter = PkiFilter.builder(handler).build();
    if (rewriter == Rewriter.REMOTE_IP_VALVE) {
      app.add(new RemoteIpValve());
    }
    switch (rewriter) {
      case NONE, REMOTE_IP_VALVE -> app.start(filter);
      case REMOTE_IP_FILTER -> app.start(new RemoteIpFilter(), filter);
      case FORWARDED_HEADER_FILTER -> app.start(WebApp.forwardedHeaderFilter(), filter);
    }
  }

  private static String escaped(TestCertificate client) {
    return ProxyHeaders.of(ProxyFormat.NGINX, client.chain()).get("ssl-client-cert");
  }
}
