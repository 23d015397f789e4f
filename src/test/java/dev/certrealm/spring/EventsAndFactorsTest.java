package dev.certrealm.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.config.Customizer.withDefaults;

import dev.certrealm.servlet.Browser;
import dev.certrealm.servlet.PkiFilter;
import dev.certrealm.servlet.WebAppFixture;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.catalina.LifecycleException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.context.ApplicationListener;
import org.springframework.security.authentication.event.AbstractAuthenticationEvent;
import org.springframework.security.authentication.event.AuthenticationFailureBadCredentialsEvent;
import org.springframework.security.authentication.event.AuthenticationSuccessEvent;
import org.springframework.security.authentication.event.InteractiveAuthenticationSuccessEvent;
import org.springframework.security.config.ObjectPostProcessor;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.authentication.UsernamePasswordAuthenticationFilter;
import org.springframework.security.web.authentication.WebAuthenticationDetails;

class EventsAndFactorsTest extends WebAppFixture {
  private final List<AbstractAuthenticationEvent> events = new CopyOnWriteArrayList<>();
  private final List<Authentication> seen = new CopyOnWriteArrayList<>();

  @BeforeEach
  void start() throws LifecycleException {
    PkiFilter filter =
        PkiFilter.builder(site.handler()).requireCertificate(false).serveRoutes().build();
    app.start(
        SpringApp.filterOf(
            http ->
                http.with(PkiLogin.of(filter), withDefaults())
                    .formLogin(form -> form.withObjectPostProcessor(new MultiFactor()))
                    .csrf(csrf -> csrf.disable())
                    .build(),
            new Listener()),
        (request, response, chain) -> {
          seen.add(SecurityContextHolder.getContext().getAuthentication());
          chain.doFilter(request, response);
        });
  }

  @Test
  void successIsPublishedOnceForARequestWithDetailsAndTheFactor() throws Exception {
    app.as(site.alice).get("/app/async");

    assertThat(events)
        .hasExactlyElementsOfTypes(
            AuthenticationSuccessEvent.class, InteractiveAuthenticationSuccessEvent.class);
    for (Authentication user : List.of(events.get(0).getAuthentication(), seen.get(1))) {
      assertThat(user.getName()).isEqualTo("alice");
      assertThat(user.getDetails()).isEqualTo(new WebAuthenticationDetails("127.0.0.1", null));
      assertThat(authoritiesOf(user))
          .containsExactly("ROLE_admin", "ROLE_delegate_pki", "FACTOR_X509");
    }
  }

  @Test
  void badCertificateIsAFailureAndNoCertificateIsNoEvent() throws Exception {
    app.as(null).get("/app/who");
    site.expireClients();
    app.as(site.alice).get("/app/who");

    assertThat(events)
        .singleElement()
        .isInstanceOfSatisfying(
            AuthenticationFailureBadCredentialsEvent.class,
            failure -> {
              assertThat(failure.getException()).hasMessageStartingWith("EXPIRED: ");
              assertThat(failure.getAuthentication().getName()).isEmpty();
              assertThat(failure.getAuthentication().getDetails())
                  .isEqualTo(new WebAuthenticationDetails("127.0.0.1", null));
            });
  }

  @Test
  void tokensHolderHasNoCertificateFactor() throws Exception {
    String chain = Base64.getEncoder().encodeToString(site.alice.certificate().getEncoded());
    String token =
        app.as(site.alice)
            .post(
                "/app/_security/delegate_pki",
                "{\"x509_certificate_chain\":[\"" + chain + "\"]}",
                "Content-Type",
                "application/json")
            .body()
            .replaceFirst(".*\"(crt_[^\"]*)\".*", "$1");

    app.plain().get("/app/who", "Authorization", "Bearer " + token);

    assertThat(authoritiesOf(seen.get(0))).containsExactly("ROLE_admin", "ROLE_delegate_pki");
  }

  @Test
  void factorsOfOneNameAddUpButNothingOfTheCertificateEntersTheSession() throws Exception {
    Browser carol = app.as(site.ca.issue("CN=carol"));
    String cookie =
        carol
            .post(
                "/app/login",
                "username=carol&password=sesame",
                "Content-Type",
                "application/x-www-form-urlencoded")
            .cookie()
            .orElseThrow();

    for (Browser browser : List.of(carol, app.as(null), app.as(site.bob))) {
      browser.get("/app/who", "Cookie", cookie);
    }

    assertThat(authoritiesOf(seen.get(0))).containsExactly("FACTOR_X509", "FACTOR_PASSWORD");
    assertThat(authoritiesOf(seen.get(1)))
        .containsExactlyInAnyOrder("ROLE_user", "FACTOR_PASSWORD");
    assertThat(authoritiesOf(seen.get(2))).containsExactly("FACTOR_X509");
  }

  private static List<String> authoritiesOf(Authentication user) {
    return user.getAuthorities().stream().map(each -> each.getAuthority()).toList();
  }

  private final class Listener implements ApplicationListener<AbstractAuthenticationEvent> {
    @Override
    public void onApplicationEvent(AbstractAuthenticationEvent event) {
      events.add(event);
    }
  }

  /** Does what {@code @EnableMultiFactorAuthentication} does to the form's filter. */
  private static final class MultiFactor
      implements ObjectPostProcessor<UsernamePasswordAuthenticationFilter> {
    @Override
    public <F extends UsernamePasswordAuthenticationFilter> F postProcess(F filter) {
      filter.setMfaEnabled(true);
      return filter;
    }
  }
}
