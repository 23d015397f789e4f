package dev.certrealm.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.config.Customizer.withDefaults;

import dev.certrealm.http.PkiHandler;
import dev.certrealm.servlet.Browser;
import dev.certrealm.servlet.PkiFilter;
import dev.certrealm.servlet.Site;
import dev.certrealm.servlet.WebApp;
import dev.certrealm.servlet.WebAppFixture;
import jakarta.servlet.Filter;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.catalina.valves.RemoteIpValve;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;

class PkiLoginTest extends WebAppFixture {
  private static final String[] CAROLS_PASSWORD = {
    "Authorization", "Basic " + Base64.getEncoder().encodeToString("carol:sesame".getBytes(UTF_8))
  };

  @Test
  void rolesAreAuthoritiesOverMutualTls() throws Exception {
    app.start(security(site.handler(), http -> http.httpBasic(withDefaults()).build()));

    assertThat(app.as(site.alice).get("/app/admin").summary()).isEqualTo("200 alice as admin");
    assertThat(app.as(site.bob).get("/app/who").summary()).isEqualTo("200 bob");
    assertThat(app.as(site.bob).get("/app/admin").status()).isEqualTo(403);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ROLE_", ""})
  void principalIsTheResultAndRolesTakeTheApplicationsPrefix(String prefix) throws Exception {
    List<Authentication> seen = new CopyOnWriteArrayList<>();
    app.start(
        SpringApp.filterOf(
            http -> http.with(PkiLogin.of(site.handler()), withDefaults()).build(),
            new GrantedAuthorityDefaults(prefix)),
        (request, response, chain) ->
            seen.add(SecurityContextHolder.getContext().getAuthentication()));

    app.as(site.alice).get("/app/who");

    assertThat(seen.get(0).getPrincipal()).isEqualTo(site.heard.get(0));
    assertThat(seen.get(0).getAuthorities())
        .map(each -> each.getAuthority())
        .containsExactly(prefix + "admin", prefix + "delegate_pki", "FACTOR_X509");
  }

  @Test
  void onlyARequestWithoutACertificateGoesOnToBasic() throws Exception {
    app.start(security(site.handler(), http -> http.httpBasic(withDefaults()).build()));

    assertThat(app.as(null).get("/app/who").headers().firstValue("WWW-Authenticate").orElseThrow())
        .startsWith("Basic");
    assertThat(app.as(null).get("/app/who", CAROLS_PASSWORD).summary()).isEqualTo("200 carol");
    assertThat(app.as(site.alice).get("/app/who", CAROLS_PASSWORD).summary())
        .isEqualTo("200 carol");
    site.expireClients();
    assertThat(app.as(site.alice).get("/app/who", CAROLS_PASSWORD).summary())
        .isEqualTo("401 EXPIRED");
  }

  @Test
  void certificateNeitherChangesNorRidesOnAFormSession() throws Exception {
    app.start(
        security(
            site.handler(),
            http -> http.formLogin(withDefaults()).csrf(csrf -> csrf.disable()).build()));
    Browser carol = app.as(null);
    assertThat(carol.get("/app/who").headers().firstValue("Location").orElseThrow())
        .contains("/login");
    String cookie =
        carol
            .post(
                "/app/login",
                "username=carol&password=sesame",
                "Content-Type",
                "application/x-www-form-urlencoded")
            .cookie()
            .orElseThrow();

    assertThat(app.as(site.alice).get("/app/who", "Cookie", cookie).summary())
        .isEqualTo("200 alice as admin");
    assertThat(carol.get("/app/who", "Cookie", cookie).summary()).isEqualTo("200 carol");
    site.expireClients();
    assertThat(app.as(site.alice).get("/app/who", "Cookie", cookie).summary())
        .isEqualTo("401 EXPIRED");
  }

  enum Sessions {
    DEFAULT,
    MANAGED,
    SAVED_UNASKED
  }

  @ParameterizedTest
  @EnumSource
  void sessionNeverHoldsTheCertificatesUser(Sessions sessions) throws Exception {
    app.start(
        security(
            site.handler(),
            http ->
                switch (sessions) {
                  case DEFAULT -> http.build();
                  case MANAGED ->
                      http.sessionManagement(
                              it -> it.sessionCreationPolicy(SessionCreationPolicy.ALWAYS))
                          .build();
                  case SAVED_UNASKED ->
                      http.securityContext(it -> it.requireExplicitSave(false)).build();
                }));
    Browser alice = app.as(site.alice);
    String cookie = alice.get("/app/session").cookie().orElseThrow();

    Browser.Page again = alice.get("/app/session", "Cookie", cookie);

    assertThat(again.summary()).as("the session is not new").isEqualTo("200 false");
    assertThat(again.cookie()).as("a changed id").isEmpty();
    assertThat(app.as(null).get("/app/who", "Cookie", cookie).status()).isEqualTo(403);
    site.expireClients();
    assertThat(alice.get("/app/who", "Cookie", cookie).summary()).isEqualTo("401 EXPIRED");
  }

  @ParameterizedTest
  @CsvSource({"forward, 200", "async, 200", "fail, 500"})
  void laterDispatchKeepsTheUser(String path, int status) throws Exception {
    app.start(security(site.handler(), HttpSecurity::build));

    assertThat(app.as(site.alice).get("/app/" + path).summary())
        .isEqualTo(status + " alice as admin");
    assertThat(site.heard).hasSize(1);
  }

  @Test
  void routesNeedNoCsrfTokenButTheApplicationDoes() throws Exception {
    PkiFilter filter = PkiFilter.builder(site.handler()).serveRoutes().build();
    app.start(SpringApp.filterOf(http -> http.with(PkiLogin.of(filter), withDefaults()).build()));
    String body =
        "{\"x509_certificate_chain\":[\"%s\"]}"
            .formatted(Base64.getEncoder().encodeToString(site.bob.certificate().getEncoded()));
    Browser alice = app.as(site.alice);

    assertThat(
            alice
                .post("/app/_security/delegate_pki", body, "Content-Type", "application/json")
                .body())
        .contains("access_token");
    assertThat(alice.post("/app/who", "").status()).isEqualTo(403);
  }

  @Test
  void tokenStoreThatIsDownIs503() throws Exception {
    app.start(security(site.withStoreDown(), http -> http.formLogin(withDefaults()).build()));

    assertThat(app.plain().get("/app/who", "Authorization", site.bearer()).status()).isEqualTo(503);
  }

  @ParameterizedTest
  @CsvSource({
    "true, 192.0.2.7, 401 UNTRUSTED_PROXY",
    "false, 192.0.2.7, 401 UNTRUSTED_PROXY",
    "true, 127.0.0.1, 200 alice as admin",
    "false, 127.0.0.1, 200 alice as admin"
  })
  void proxyIsKnownByItsSocketThoughTheAddressIsRewritten(
      boolean byValve, String proxy, String expected) throws Exception {
    Filter security = security(site.behindProxyAt(proxy), HttpSecurity::build);
    if (byValve) {
      app.add(new RemoteIpValve());
      app.start(security);
    } else {
      app.start(WebApp.forwardedHeaderFilter(), security);
    }

    Browser.Page page =
        app.as(null)
            .get(
                "/app/who",
                "X-Forwarded-For",
                Site.FAR_PROXY,
                "Client-Cert",
                site.forwardedAlice());

    assertThat(page.summary()).isEqualTo(expected);
    assertThat(page.headers().allValues("Vary")).contains("Client-Cert");
  }

  private static Filter security(PkiHandler handler, SpringApp.Chain rest) {
    return SpringApp.filterOf(
        http ->
            rest.build(
                http.with(PkiLogin.of(handler), withDefaults())
                    .authorizeHttpRequests(
                        rules ->
                            rules
                                .requestMatchers("/admin")
                                .hasRole("admin")
                                .anyRequest()
                                .authenticated())));
  }
}
