package dev.certrealm.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.config.Customizer.withDefaults;

import dev.certrealm.servlet.WebAppFixture;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.catalina.LifecycleException;
import org.junit.jupiter.api.Test;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;

/** Who the user is at a later dispatch, after the application has changed the context. */
class DispatchesTest extends WebAppFixture {
  private static final String[] CAROL = {"Authorization", "Basic Y2Fyb2w6c2VzYW1l"};
  private static final String[] API_KEY = {"Api-Key", "1"};

  @Test
  void userOfAnIncludeDoesNotComeBack() throws Exception {
    start(
        (request, response) -> {
          SecurityContext own = SecurityContextHolder.getContext();
          becomeSystem();
          request.getRequestDispatcher("/fragment").include(request, response);
          SecurityContextHolder.setContext(own);
        });

    for (String path : new String[] {"/app/forward", "/app/async", "/app/fail"}) {
      assertThat(app.as(site.bob).get(path).body()).as(path).isEqualTo("bob");
    }
  }

  @Test
  void userThatWasNeverSavedIsNotKeptNorReplacedByTheCertificates() throws Exception {
    start((request, response) -> becomeSystem());

    assertThat(app.as(site.alice).get("/app/async").status()).isEqualTo(401);
  }

  @Test
  void certificatesUserInAnotherTokenStaysLoggedInAndGainsNoRole() throws Exception {
    start((request, response) -> giveOwnToken("ROLE_admin", "TENANT_a"));

    assertThat(app.as(site.alice).get("/app/async").body()).isEqualTo("alice as admin");
    assertThat(app.as(site.bob).get("/app/async").body()).isEqualTo("bob");
  }

  @Test
  void roleThatTheApplicationTookAwayDoesNotComeBack() throws Exception {
    start((request, response) -> giveOwnToken("TENANT_a"));

    for (String path : new String[] {"/app/async", "/app/fail"}) {
      assertThat(app.as(site.alice).get(path).body()).as(path).isEqualTo("alice");
    }
  }

  @Test
  void filterThatRunsAtEveryDispatchAlwaysStartsFromAllTheRoles() throws Exception {
    List<String> seen = new CopyOnWriteArrayList<>();
    Filter replacesRoles =
        (request, response, chain) -> {
          seen.add(
              SecurityContextHolder.getContext().getAuthentication().getAuthorities().toString());
          giveOwnToken("PERM_write");
          chain.doFilter(request, response);
        };
    PkiLogin login = PkiLogin.of(site.withoutTokens().build());
    app.start(
        SpringApp.filterOf(
            http ->
                http.with(login, withDefaults())
                    .addFilterAfter(replacesRoles, AnonymousAuthenticationFilter.class)
                    .build()));

    assertThat(app.as(site.alice).get("/app/async").status()).isEqualTo(200);
    assertThat(seen).hasSize(2).allMatch(authorities -> authorities.contains("ROLE_admin"));
  }

  @Test
  void logOutLastsForTheRestOfTheRequest() throws Exception {
    start(
        (request, response) -> {
          request.getRequestDispatcher("/fragment").include(request, response);
          request.logout();
        });

    assertThat(app.as(site.alice).get("/app/forward", CAROL).status()).isEqualTo(401);
    assertThat(app.as(site.alice).get("/app/async", CAROL).status()).isEqualTo(401);
  }

  @Test
  void clearedContextChangesNobodyAtTheNextDispatch() throws Exception {
    start((request, response) -> SecurityContextHolder.clearContext());

    assertThat(app.as(site.alice).get("/app/async", CAROL).body()).isEqualTo("carol");
    assertThat(app.as(site.alice).get("/app/async").body()).isEqualTo("alice as admin");
    assertThat(app.as(site.alice).get("/app/forward").body()).isEqualTo("alice as admin");
  }

  @Test
  void logInThatClearsTheContextIsNotReplacedByTheCertificate() throws Exception {
    start((request, response) -> {});

    assertThat(app.as(site.alice).get("/app/who", API_KEY).body()).startsWith("system");
    assertThat(app.as(site.alice).get("/app/async", API_KEY).status()).isEqualTo(401);
  }

  private static void giveOwnToken(String... authorities) {
    Object user = SecurityContextHolder.getContext().getAuthentication().getPrincipal();
    SecurityContextHolder.setContext(
        new SecurityContextImpl(new TestingAuthenticationToken(user, "", authorities)));
  }

  private static void becomeSystem() {
    SecurityContextHolder.setContext(
        new SecurityContextImpl(new TestingAuthenticationToken("system", "", "ROLE_admin")));
  }

  private void start(Step atFirstDispatch) throws LifecycleException {
    PkiLogin login = PkiLogin.of(site.withoutTokens().build());
    Filter apiKeys =
        (request, response, chain) -> {
          boolean logsIn =
              request.getDispatcherType() == DispatcherType.REQUEST
                  && ((HttpServletRequest) request).getHeader(API_KEY[0]) != null;
          if (logsIn) {
            becomeSystem();
          }
          chain.doFilter(request, response);
          if (logsIn) {
            SecurityContextHolder.clearContext();
          }
        };
    Filter security =
        SpringApp.filterOf(
            http ->
                http.with(login, withDefaults())
                    .httpBasic(withDefaults())
                    .addFilterAfter(apiKeys, AnonymousAuthenticationFilter.class)
                    .authorizeHttpRequests(rules -> rules.anyRequest().authenticated())
                    .build());
    Filter application =
        (request, response, chain) -> {
          if (request.getDispatcherType() == DispatcherType.REQUEST) {
            atFirstDispatch.run((HttpServletRequest) request, (HttpServletResponse) response);
          }
          if (request.getDispatcherType() != DispatcherType.INCLUDE) {
            chain.doFilter(request, response);
          }
        };
    app.start(security, application);
  }

  private interface Step {
    void run(HttpServletRequest request, HttpServletResponse response)
        throws IOException, ServletException;
  }
}
