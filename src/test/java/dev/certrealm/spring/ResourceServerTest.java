package dev.certrealm.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.config.Customizer.withDefaults;

import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.delegation.TrustedProxy;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.servlet.Browser;
import dev.certrealm.servlet.WebAppFixture;
import dev.certrealm.support.LogCapture;
import jakarta.servlet.Filter;
import java.util.List;
import org.apache.catalina.LifecycleException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.oauth2.jwt.NimbusJwtDecoder;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationProvider;
import org.springframework.security.oauth2.server.resource.web.authentication.BearerTokenAuthenticationFilter;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.csrf.CsrfFilter;
import org.springframework.web.filter.RequestContextFilter;

/** Certificates beside Spring's resource server for JWTs. */
class ResourceServerTest extends WebAppFixture {
  @Test
  void tokensUserNeverGetsTheCertificatesRolesAtAnyDispatch() throws Exception {
    start(site.withoutTokens().build());

    assertThatRolesStayApart();
  }

  @ParameterizedTest
  @ValueSource(classes = {AnonymousAuthenticationFilter.class, AuthorizationFilter.class})
  void rolesStayApartWhereTheTokensFilterStandsLateInTheChain(Class<? extends Filter> earlier)
      throws Exception {
    app.start(security(http -> http.addFilterAfter(bearerFilter(), earlier).build()));

    assertThatRolesStayApart();
  }

  @Test
  void rolesStayApartWhereTheTokensFilterStandsBehindTheChain() throws Exception {
    app.start(security(HttpSecurity::build), bearerFilter());

    assertThatRolesStayApart();
  }

  @Test
  void filterAheadOfTheOtherLogInsSeesTheCertificatesRoles() throws Exception {
    Filter showsAuthorities =
        (request, response, chain) ->
            response
                .getWriter()
                .print(SecurityContextHolder.getContext().getAuthentication().getAuthorities());
    app.start(security(http -> http.addFilterAfter(showsAuthorities, CsrfFilter.class).build()));

    assertThat(app.as(site.alice).get("/app/who").body()).contains("ROLE_admin");
  }

  @Test
  void jwtIsLeftAloneWhereNoRealmAllowsDelegation() throws Exception {
    start(PkiHandler.builder(site.ca.authenticator()).build());

    assertThat(app.as(null).get("/app/who", Jwts.bearer("carol")).summary()).isEqualTo("200 carol");
    for (String ours : List.of(site.bearer(), "Bearer crt_cut")) {
      assertThat(app.as(site.alice).get("/app/who", "Authorization", ours).summary())
          .isEqualTo("401 INVALID_TOKEN");
    }
  }

  @Test
  void jwtIsRefusedWhereTokensAreIssuedAndTheLogNamesTheSetting() throws Exception {
    start(site.handler());

    try (LogCapture log = LogCapture.start()) {
      assertThat(app.as(site.alice).get("/app/who", Jwts.bearer("carol")).summary())
          .isEqualTo("401 INVALID_TOKEN");
      assertThat(log.text()).contains("token.enabled");
    }
  }

  @Test
  void boundTokenNeedsItsCertificateOnTheConnection() throws Exception {
    start(site.withoutTokens().build());
    String[] token = Jwts.boundTo(site.alice);

    assertThat(app.as(site.alice).get("/app/who", token).summary()).isEqualTo("200 carol");
    assertThat(app.as(site.bob).get("/app/who", token).status()).isEqualTo(401);
    assertThat(app.as(null).get("/app/who", token).status()).isEqualTo(401);
  }

  @Test
  void boundTokenNeedsTheForwardedCertificateAndNotTheProxys() throws Exception {
    start(
        site.withoutTokens()
            .proxy(TrustedProxy.builder(ProxyFormat.RFC9440).trustedRoles("proxy").build())
            .build());
    Browser edge = app.as(site.edge);

    assertThat(forwardAlice(edge, Jwts.boundTo(site.alice)).summary()).isEqualTo("200 carol");
    assertThat(forwardAlice(edge, Jwts.boundTo(site.bob)).status()).isEqualTo(401);
    assertThat(forwardAlice(edge, Jwts.boundTo(site.edge)).status()).isEqualTo(401);
    assertThat(edge.get("/app/who", Jwts.boundTo(site.edge)).status()).isEqualTo(401);
    assertThat(edge.get("/app/who", Jwts.bearer("carol")).summary()).isEqualTo("200 carol");
  }

  private void assertThatRolesStayApart() throws Exception {
    Browser alice = app.as(site.alice);

    assertThat(alice.get("/app/who").summary()).isEqualTo("200 alice as admin");
    for (String path : List.of("who", "forward", "async", "fail")) {
      assertThat(alice.get("/app/" + path, Jwts.bearer("carol")).body())
          .as(path)
          .isEqualTo("carol");
    }
    assertThat(alice.get("/app/who", Jwts.bearer("alice")).summary()).isEqualTo("200 alice");
  }

  private Filter security(SpringApp.Chain rest) {
    PkiLogin login = PkiLogin.of(site.withoutTokens().build());
    return SpringApp.filterOf(
        http ->
            rest.build(
                http.with(login, withDefaults())
                    .authorizeHttpRequests(rules -> rules.anyRequest().authenticated())));
  }

  private static Filter bearerFilter() {
    var jwts = new JwtAuthenticationProvider(NimbusJwtDecoder.withSecretKey(Jwts.KEY).build());
    return new BearerTokenAuthenticationFilter(new ProviderManager(jwts));
  }

  private Browser.Page forwardAlice(Browser proxy, String[] token) throws Exception {
    return proxy.get("/app/who", token[0], token[1], "Client-Cert", site.forwardedAlice());
  }

  private void start(PkiHandler handler) throws LifecycleException {
    app.start(
        new RequestContextFilter(),
        SpringApp.filterOf(
            http ->
                http.with(PkiLogin.of(handler), withDefaults())
                    .oauth2ResourceServer(server -> server.jwt(withDefaults()))
                    .authorizeHttpRequests(rules -> rules.anyRequest().authenticated())
                    .build(),
            NimbusJwtDecoder.withSecretKey(Jwts.KEY).build()));
  }
}
