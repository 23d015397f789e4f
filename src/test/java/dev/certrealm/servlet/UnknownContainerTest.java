package dev.certrealm.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.support.LogCapture;
import dev.certrealm.testing.ProxyHeaders;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.Proxy;
import org.apache.catalina.valves.RemoteIpValve;
import org.apache.catalina.valves.SSLValve;
import org.junit.jupiter.api.Test;

/** Tomcat in disguise stands for a container whose socket the filter cannot ask. */
class UnknownContainerTest extends WebAppFixture {
  private static final Filter DISGUISE =
      (request, response, chain) ->
          chain.doFilter(
              (HttpServletRequest)
                  Proxy.newProxyInstance(
                      UnknownContainerTest.class.getClassLoader(),
                      new Class<?>[] {HttpServletRequest.class},
                      (self, method, values) -> method.invoke(request, values)),
              response);

  @Test
  void remoteAddressIsNotBelievedAndTheLogSaysWhatToDo() throws Exception {
    app.add(new RemoteIpValve());
    app.start(DISGUISE, PkiFilter.builder(site.behindProxyAt(Site.FAR_PROXY)).build());

    try (LogCapture log = LogCapture.start()) {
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
      assertThat(log.text()).contains("trustRemoteAddress()");
    }
  }

  @Test
  void remoteAddressIsBelievedOnOptInButNeverAWrappers() throws Exception {
    app.start(
        DISGUISE,
        WebApp.forwardedHeaderFilter(),
        PkiFilter.builder(site.behindProxyAt("127.0.0.1")).trustRemoteAddress().build());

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
  }

  @Test
  void attributeIsNotBelievedWithoutOptIn() throws Exception {
    app.start(DISGUISE, PkiFilter.builder(site.handler()).build());

    assertThat(app.as(site.bob).get("/app/who").summary()).isEqualTo("401 UNTRUSTED_PROXY");
  }

  @Test
  void proxyKnownByRoleNeedsNoAddress() throws Exception {
    app.start(
        DISGUISE, PkiFilter.builder(site.behindProxyWithRole()).trustContainerHandshake().build());

    assertThat(app.as(site.edge).get("/app/who", "Client-Cert", site.forwardedAlice()).summary())
        .isEqualTo("200 alice as admin");
  }

  @Test
  void attributeIsBelievedOnlyWhereItMayBeTheHandshakes() throws Exception {
    SSLValve renamed = new SSLValve();
    renamed.setSslClientEscapedCertHeader("X-Own");
    app.add(renamed);
    app.add(new SSLValve());
    app.start(DISGUISE, PkiFilter.builder(site.handler()).trustContainerHandshake().build());
    String alice = ProxyHeaders.of(ProxyFormat.NGINX, site.alice.chain()).get("ssl-client-cert");

    assertThat(app.as(site.bob).get("/app/who").summary()).isEqualTo("200 bob");
    assertThat(app.plain().get("/app/who", "X-Own", alice).summary())
        .isEqualTo("401 UNTRUSTED_PROXY");
    assertThat(app.as(site.bob).get("/app/who", "ssl_client_escaped_cert", alice).summary())
        .isEqualTo("401 UNTRUSTED_PROXY");
  }

  @Test
  void secondFilterDoesNotTakeTheForwardedChainForTheHandshakes() throws Exception {
    app.start(
        DISGUISE,
        PkiFilter.builder(site.behindProxyWithRole()).trustContainerHandshake().build(),
        PkiFilter.builder(site.handler()).trustContainerHandshake().build());

    assertThat(app.as(site.edge).get("/app/who", "Client-Cert", site.forwardedAlice()).summary())
        .isEqualTo("200 edge");
  }
}
