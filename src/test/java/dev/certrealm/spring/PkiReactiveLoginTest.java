package dev.certrealm.spring;

import static java.util.function.UnaryOperator.identity;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.internal.http.MockCaller;
import dev.certrealm.servlet.Browser;
import dev.certrealm.servlet.Site;
import dev.certrealm.testing.TestResults;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.http.server.reactive.SslInfo;
import org.springframework.mock.http.server.reactive.MockServerHttpRequest;
import org.springframework.mock.web.server.MockServerWebExchange;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.config.web.server.SecurityWebFiltersOrder;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.security.oauth2.jwt.NimbusReactiveJwtDecoder;
import org.springframework.web.server.WebFilter;
import reactor.core.scheduler.Schedulers;

class PkiReactiveLoginTest {
  private static final String ALICE = "200 alice [ROLE_admin, ROLE_delegate_pki, FACTOR_X509]";

  private final Site site = new Site();
  private ReactiveApp app;

  @AfterEach
  void stop() {
    if (app != null) {
      app.close();
    }
  }

  @Test
  void rolesAreAuthoritiesAndEachRequestIsJudged() throws Exception {
    start(PkiReactiveLogin.builder(site.handler()));
    Browser alice = app.as(site.alice);

    Browser.Page page = alice.get("/admin");
    assertThat(page.summary()).isEqualTo(ALICE);
    assertThat(page.cookie()).isEmpty();
    assertThat(app.as(site.bob).get("/admin").status()).isEqualTo(403);
    assertThat(app.as(null).get("/who").summary()).isEqualTo("401 NO_CERTIFICATE");
    site.expireClients();
    assertThat(alice.get("/who").summary()).isEqualTo("401 EXPIRED");
  }

  @Test
  void tokensUserNeverGetsTheCertificatesRoles() throws Exception {
    var decoder = NimbusReactiveJwtDecoder.withSecretKey(Jwts.KEY).build();
    app =
        new ReactiveApp(
            site,
            ReactiveApp.security(
                PkiReactiveLogin.builder(site.withoutTokens().build()).requireCertificate(false),
                http -> http.oauth2ResourceServer(it -> it.jwt(jwt -> jwt.jwtDecoder(decoder)))));

    assertThat(app.as(site.alice).get("/who").summary()).isEqualTo(ALICE);
    for (String name : List.of("carol", "alice")) {
      assertThat(app.as(site.alice).get("/who", Jwts.bearer(name)).body()).isEqualTo(name + " []");
    }
    assertThat(app.as(null).get("/who", Jwts.bearer("carol")).body()).startsWith("carol");
    site.expireClients();
    assertThat(app.as(site.alice).get("/who", Jwts.bearer("carol")).summary())
        .isEqualTo("401 EXPIRED");
  }

  @Test
  void logInThatMergesGetsNoRolesAtTheEndOfTheChain() throws Exception {
    WebFilter merges =
        (exchange, chain) ->
            exchange
                .<Authentication>getPrincipal()
                .map(
                    earlier ->
                        new TestingAuthenticationToken("carol", "", "ROLE_user")
                            .toBuilder()
                                .authorities(own -> own.addAll(earlier.getAuthorities()))
                                .build())
                .flatMap(
                    carol ->
                        chain
                            .filter(exchange)
                            .contextWrite(ReactiveSecurityContextHolder.withAuthentication(carol)));
    app =
        new ReactiveApp(
            site,
            ReactiveApp.security(
                PkiReactiveLogin.builder(site.handler()),
                http -> http.addFilterAt(merges, SecurityWebFiltersOrder.LAST)));

    assertThat(app.as(site.alice).get("/who").body()).isEqualTo("carol [ROLE_user]");
  }

  @Test
  void neitherALogInNorARouteRunsOnTheEventLoop() throws Exception {
    List<Boolean> onEventLoop = new CopyOnWriteArrayList<>();
    PkiAuthenticator authenticator =
        PkiAuthenticator.builder()
            .clock(site.clock)
            .realm(site.ca.realm("staff").build())
            .listener(result -> onEventLoop.add(Schedulers.isInNonBlockingThread()))
            .build();
    app =
        new ReactiveApp(
            site,
            (exchange, chain) -> {
              onEventLoop.add(Schedulers.isInNonBlockingThread());
              return chain.filter(exchange);
            },
            ReactiveApp.security(
                PkiReactiveLogin.builder(PkiHandler.builder(authenticator).build()).serveRoutes(),
                identity()));

    app.as(site.bob).get("/who");
    app.as(site.bob).get("/_security/_authenticate");

    assertThat(onEventLoop).containsExactly(true, false, true, false);
  }

  @Test
  void routesNeedNoCsrfTokenAndLimitTheirBody() throws Exception {
    start(PkiReactiveLogin.builder(site.handler()).serveRoutes());
    Browser alice = app.as(site.alice);
    String[] json = {"Content-Type", "application/json"};
    String body =
        "{\"x509_certificate_chain\":[\"%s\"]}"
            .formatted(Base64.getEncoder().encodeToString(site.bob.certificate().getEncoded()));

    String token =
        alice
            .post("/_security/delegate_pki", body, json)
            .body()
            .replaceFirst(".*\"(crt_[^\"]*)\".*", "$1");

    assertThat(app.as(null).get("/who", "authorization", "Bearer " + token).summary())
        .isEqualTo("200 bob []");
    assertThat(alice.post("/who", "").status()).isEqualTo(403);
    String atTheLimit = body + " ".repeat(1024 * 1024 - body.length());
    assertThat(alice.post("/_security/delegate_pki", atTheLimit, json).status()).isEqualTo(200);
    assertThat(alice.post("/_security/delegate_pki", atTheLimit + " ", json).status())
        .isEqualTo(413);
  }

  @Test
  void tokenStoreThatIsDownIs503() throws Exception {
    start(PkiReactiveLogin.builder(site.withStoreDown()));

    assertThat(app.as(site.alice).get("/who", "Authorization", site.bearer()).status())
        .isEqualTo(503);
  }

  @ParameterizedTest
  @CsvSource({"192.0.2.7, 401 UNTRUSTED_PROXY", "127.0.0.1, 200 alice"})
  void proxyIsKnownByItsSocketThoughTheAddressIsRewritten(String proxy, String expected)
      throws Exception {
    start(PkiReactiveLogin.builder(site.behindProxyAt(proxy)));

    Browser.Page page = app.as(null).get("/who", "Client-Cert", site.forwardedAlice());

    assertThat(page.summary()).startsWith(expected);
    assertThat(page.headers().allValues("Vary")).contains("Client-Cert");
  }

  @Test
  void applicationSeesTheValidatedChainAndNeverTheProxys() throws Exception {
    start(PkiReactiveLogin.builder(site.behindProxyWithRole()).requireCertificate(false));
    Browser edge = app.as(site.edge);

    assertThat(edge.get("/chain", "Client-Cert", site.forwardedAlice()).body())
        .isEqualTo("2 from CN=alice");
    assertThat(edge.get("/chain").body()).isEqualTo("nobody");
  }

  @ParameterizedTest
  @CsvSource({"false, 401", "true, 200"})
  void realmWithNoTrustNeedsTheHandshakeToBeTrusted(boolean trusted, int status) throws Exception {
    var login =
        PkiReactiveLogin.builder(
            PkiHandler.builder(site.ca.authenticator(PkiRealm.builder("tls").trustTlsLayer()))
                .build());
    start(trusted ? login.trustContainerHandshake() : login);

    assertThat(app.as(site.bob).get("/who").status()).isEqualTo(status);
  }

  @ParameterizedTest
  @CsvSource({
    "true, https, Accept, bob",
    "false, https, Accept, UNTRUSTED_PROXY",
    "true, http, Accept, UNTRUSTED_PROXY",
    "true, https, SSL_CLIENT_CERT, UNTRUSTED_PROXY"
  })
  void otherServersCertificateIsBelievedOnlyWhereItMayBeTheHandshakes(
      boolean trusted, String scheme, String header, String expected) {
    var login = PkiReactiveLogin.builder(site.handler());
    var exchange =
        MockServerWebExchange.from(
            MockServerHttpRequest.get(scheme + "://localhost/who")
                .header(header, "*/*")
                .sslInfo(SslInfo.from("id", site.bob.certificate())));

    ReactiveApp.security(trusted ? login.trustContainerHandshake() : login, identity())
        .filter(exchange, ReactiveApp::answer)
        .block();

    assertThat(exchange.getResponse().getBodyAsString().block()).contains(expected);
  }

  @Test
  void realRequestCannotPassAsTheTestKits() throws Exception {
    var admin = new MockCaller(List.of(), TestResults.authenticated("alice", "admin"));
    app =
        new ReactiveApp(
            site,
            (exchange, chain) -> {
              exchange.getAttributes().put(MockCaller.ATTRIBUTE, admin);
              return chain.filter(exchange.mutate().request(request -> {}).build());
            },
            ReactiveApp.security(PkiReactiveLogin.builder(site.handler()), identity()));

    assertThat(app.as(null).get("/admin").summary()).isEqualTo("401 NO_CERTIFICATE");
  }

  private void start(PkiReactiveLogin.Builder login) throws SSLException {
    app = new ReactiveApp(site, ReactiveApp.security(login, identity()));
  }
}
