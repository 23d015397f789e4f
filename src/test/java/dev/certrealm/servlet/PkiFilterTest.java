package dev.certrealm.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiRealm;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.support.LogCapture;
import dev.certrealm.testing.TestCa;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.PrintWriter;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PkiFilterTest extends WebAppFixture {
  @Test
  void certificateLogsInOverMutualTls() throws Exception {
    app.start(filter().build());

    assertThat(app.as(site.alice).get("/app/who").summary()).isEqualTo("200 alice as admin");
    assertThat(app.as(site.bob).get("/app/who").summary()).isEqualTo("200 bob");
    assertThat(app.as(site.bob).get("/app/result").body())
        .startsWith("Authenticated[principal='bob'");
  }

  @Test
  void requestAnswersAsTheServletApiAsks() throws Exception {
    Filter probe =
        (in, out, chain) -> {
          HttpServletRequest request = (HttpServletRequest) in;
          out.getWriter()
              .print(
                  List.of(
                      request.getRemoteUser(),
                      request.getAuthType(),
                      request.isUserInRole("**"),
                      request.isUserInRole("*"),
                      request.isUserInRole(null),
                      request.authenticate((HttpServletResponse) out)));
        };
    app.start(filter().build(), probe);

    assertThat(app.as(site.bob).get("/app/who").body())
        .isEqualTo("[bob, CLIENT_CERT, true, false, false, true]");
  }

  @Test
  void certificateIsRequiredByDefault() throws Exception {
    app.start(filter().build());

    Browser.Page page = app.as(null).get("/app/who");

    assertThat(page.summary()).isEqualTo("401 NO_CERTIFICATE");
    assertThat(page.headers().allValues("Cache-Control")).containsExactly("no-store");
    assertThat(app.plain().get("/app/who").summary()).isEqualTo("401 NO_CERTIFICATE");
  }

  @Test
  void onlyARequestWithoutACertificateGoesOn() throws Exception {
    app.start(
        PkiFilter.builder(site.behindProxyAt(Site.FAR_PROXY)).requireCertificate(false).build());
    site.expireClients();

    assertThat(app.as(null).get("/app/who").summary()).isEqualTo("200 nobody");
    assertThat(app.as(null).get("/app/result").body()).startsWith("Rejected[NO_CERTIFICATE");
    assertThat(app.plain().get("/app/who", "Authorization", "Bearer junk").summary())
        .isEqualTo("401 INVALID_TOKEN");
    assertThat(app.plain().get("/app/who", "Client-Cert", "::").summary())
        .isEqualTo("401 UNTRUSTED_PROXY");
    assertThat(app.as(site.alice).get("/app/who").summary()).isEqualTo("401 EXPIRED");
  }

  @Test
  void neitherTheSessionNorTheConnectionOutlivesTheCertificate() throws Exception {
    app.start(filter().requireCertificate(false).build());
    Browser alice = app.as(site.alice);
    assertThat(alice.get("/app/who").cookie()).isEmpty();
    String cookie = alice.get("/app/session").cookie().orElseThrow();

    assertThat(app.as(null).get("/app/who", "Cookie", cookie).summary()).isEqualTo("200 nobody");
    site.expireClients();
    assertThat(alice.get("/app/who", "Cookie", cookie).summary()).isEqualTo("401 EXPIRED");
  }

  @ParameterizedTest
  @CsvSource({"forward, 200", "async, 200", "async-context, 200", "fail, 500"})
  void laterDispatchKeepsTheUserAndIsNotJudgedAgain(String path, int status) throws Exception {
    app.start(filter().build());

    assertThat(app.as(site.alice).get("/app/" + path).summary())
        .isEqualTo(status + " alice as admin");
    assertThat(site.heard).hasSize(1);
  }

  @Test
  void errorPageIsJudgedThoughTheRequestFailedBeforeTheFilter() throws Exception {
    Filter failing =
        (request, response, chain) -> {
          if (request.getDispatcherType() == DispatcherType.REQUEST) {
            throw new ServletException("the test asks for a failure");
          }
          chain.doFilter(request, response);
        };
    app.start(failing, filter().build());

    assertThat(app.as(site.bob).get("/app/who").summary()).isEqualTo("500 bob");
    assertThat(app.as(null).get("/app/who").summary()).isEqualTo("401 NO_CERTIFICATE");
  }

  @ParameterizedTest
  @CsvSource({"forward, 401 NO_CERTIFICATE", "include, 200 it is too late to answer 401"})
  void dispatchFromAnUnguardedPageIsStopped(String how, String expected) throws Exception {
    Filter page =
        (request, response, chain) -> {
          PrintWriter writer = response.getWriter();
          try {
            if (request.getDispatcherType() != DispatcherType.REQUEST) {
              chain.doFilter(request, response);
            } else if (how.equals("forward")) {
              request.getRequestDispatcher("/who").forward(request, response);
            } else {
              request.getRequestDispatcher("/who").include(request, response);
            }
          } catch (ServletException e) {
            writer.print(e.getMessage());
          }
        };
    app.start(page, filter().build());

    assertThat(app.plain().get("/app/open").summary())
        .startsWith(expected)
        .doesNotContain("nobody");
  }

  @Test
  void secondFilterJudgesByItsOwnRealms() throws Exception {
    PkiHandler others = PkiHandler.builder(TestCa.create().authenticator()).build();
    app.start(filter().build(), PkiFilter.builder(others).build());

    assertThat(app.as(site.alice).get("/app/who").summary()).isEqualTo("401 UNTRUSTED_ISSUER");
  }

  @Test
  void routesAreServedOnlyOnRequest() throws Exception {
    app.start(filter().build());

    assertThat(app.as(site.bob).get("/app/_security/_authenticate").summary()).isEqualTo("200 bob");
  }

  @Test
  void routesIssueATokenThatLogsIn() throws Exception {
    app.start(filter().serveRoutes().build());
    String body =
        "{\"x509_certificate_chain\":[\"%s\"]}"
            .formatted(Base64.getEncoder().encodeToString(site.bob.certificate().getEncoded()));

    String token =
        app.as(site.alice)
            .post("/app/_security/delegate_pki", body, "Content-Type", "application/json")
            .body()
            .replaceFirst(".*\"access_token\":\"([^\"]+).*", "$1");

    assertThat(app.plain().get("/app/who", "Authorization", "Bearer " + token).summary())
        .isEqualTo("200 bob");
    assertThat(app.as(site.bob).get("/app/_security/_authenticate?pretty").body())
        .contains("\n", "\"username\"");
    assertThat(app.as(site.bob).get("/app/_security/%5Fauthenticate").summary())
        .isEqualTo("200 bob");
  }

  @Test
  void tokenStoreThatIsDownIs503() throws Exception {
    app.start(PkiFilter.builder(site.withStoreDown()).requireCertificate(false).build());

    assertThat(app.as(site.alice).get("/app/who", "Authorization", site.bearer()).status())
        .isEqualTo(503);
    assertThat(app.as(site.alice).get("/app/who").status()).isEqualTo(200);
  }

  @ParameterizedTest
  @CsvSource({"false, 401 UNTRUSTED_ISSUER", "true, 200 bob"})
  void realmWithoutTrustNeedsTheOptIn(boolean optsIn, String expected) throws Exception {
    PkiFilter.Builder filter =
        PkiFilter.builder(
            PkiHandler.builder(site.ca.authenticator(PkiRealm.builder("tls").trustTlsLayer()))
                .build());
    app.start((optsIn ? filter.trustContainerHandshake() : filter).build());

    try (LogCapture log = LogCapture.start()) {
      assertThat(app.as(site.bob).get("/app/who").summary()).isEqualTo(expected);
      assertThat(log.text().contains("trustContainerHandshake()")).isEqualTo(!optsIn);
    }
  }

  @Test
  void everyAnswerBehindAProxyVariesByItsHeader() throws Exception {
    app.start(PkiFilter.builder(site.behindProxyAt("127.0.0.1")).requireCertificate(false).build());
    Browser proxy = app.plain();

    for (String path : List.of("who", "forward", "fail", "reset", "vary")) {
      assertThat(
              proxy
                  .get("/app/" + path, "Client-Cert", site.forwardedAlice())
                  .headers()
                  .allValues("Vary"))
          .as(path)
          .containsOnlyOnce("Client-Cert");
    }
    assertThat(proxy.get("/app/vary").headers().allValues("Vary"))
        .containsExactly("Accept", "Client-Cert");
  }

  private PkiFilter.Builder filter() {
    return PkiFilter.builder(site.handler());
  }
}
