package dev.certrealm.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.config.Customizer.withDefaults;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.Loopback;
import dev.certrealm.Rejected;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.servlet.PkiFilter;
import dev.certrealm.servlet.Site;
import dev.certrealm.servlet.WebApp;
import dev.certrealm.spring.PkiLogin;
import dev.certrealm.spring.SpringApp;
import dev.certrealm.testing.PkiAssertions;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.http.HttpServletRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSession;
import org.apache.catalina.LifecycleException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;

class FrameworksExamplesTest {
  private final Logger log = LoggerFactory.getLogger(FrameworksExamplesTest.class);
  private final Site site = new Site();
  private PkiConfig config;
  private WebApp app;

  @BeforeEach
  void prepare(@TempDir Path folder) {
    site.ca.writePem(folder.resolve("ca.pem"));
    config =
        PkiConfig.loader()
            .roleMapper(user -> user.principal().equals("alice") ? Set.of("admin") : Set.of())
            .load(Map.of("realms.staff.certificate_authorities", "ca.pem"), folder);
    app = new WebApp(site, folder);
  }

  @AfterEach
  void stop() throws LifecycleException {
    app.close();
    config.close();
  }

  @Test
  void settingsFile(@TempDir Path folder) throws Exception {
    site.ca.writePem(folder.resolve("ca.pem"));
    Files.writeString(
        folder.resolve("certrealm.yml"), "realms.staff.certificate_authorities: [ca.pem]");

    PkiConfig config = PkiConfig.load(folder.resolve("certrealm.yml"));

    try (config) {
      PkiAssertions.assertThat(config.authenticator().authenticate(site.bob.chain()))
          .isAuthenticatedAs("bob");
    }
  }

  @Test
  void servlets() throws Exception {
    app.startWith(
        servletContext -> {
          Filter page =
              (request, response, chain) ->
                  response.getWriter().print(describe((HttpServletRequest) request));
          servletContext.addFilter("page", page).addMappingForUrlPatterns(null, true, "/*");

          PkiFilter filter = PkiFilter.builder(config.handler()).build();
          FilterRegistration.Dynamic registration = servletContext.addFilter("certrealm", filter);
          registration.setAsyncSupported(true);
          registration.addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), false, "/*");
        });

    assertThat(app.as(site.alice).get("/app/who").body()).isEqualTo("alice true staff");
  }

  private static String describe(HttpServletRequest request) {
    String name = request.getUserPrincipal().getName();
    boolean isAdmin = request.isUserInRole("admin");
    Authenticated user = (Authenticated) request.getAttribute(PkiFilter.RESULT);
    return name + " " + isAdmin + " " + user.realm();
  }

  @Test
  void springSecurity() throws Exception {
    app.start(SpringApp.filterOf(http -> security(http, config)));

    assertThat(app.as(site.alice).get("/app/admin/users").summary())
        .isEqualTo("200 alice as admin");
    assertThat(app.as(site.bob).get("/app/admin/users").status()).isEqualTo(403);
    assertThat(app.as(null).get("/app/who").status()).isEqualTo(302);
  }

  @Bean
  SecurityFilterChain security(HttpSecurity http, PkiConfig config) throws Exception {
    return http.with(PkiLogin.of(config.handler()), withDefaults())
        .formLogin(withDefaults())
        .authorizeHttpRequests(
            rules ->
                rules.requestMatchers("/admin/**").hasRole("admin").anyRequest().authenticated())
        .build();
  }

  @Test
  void springSecurityWithAFilter() throws Exception {
    app.start(
        SpringApp.filterOf(
            http -> {
              PkiFilter filter = PkiFilter.builder(config.handler()).serveRoutes().build();
              return http.with(PkiLogin.of(filter), withDefaults()).build();
            }));

    assertThat(app.as(null).get("/app/who").summary()).isEqualTo("401 NO_CERTIFICATE");
    assertThat(app.as(site.bob).get("/app/_security/_authenticate").body())
        .contains("\"username\":\"bob\"");
  }

  @Test
  void anyStack() throws Exception {
    SSLContext server = site.ca.serverContext();

    assertThat(greet(Loopback.handshake(server, site.ca.sslContext(site.bob))))
        .isEqualTo("hello bob");
    assertThat(greet(Loopback.handshake(server, site.ca.anonymousContext())))
        .isEqualTo("401 NO_CERTIFICATE");
  }

  private String greet(SSLSession sslSession) {
    AuthenticationResult result = config.authenticator().authenticate(sslSession);
    if (result instanceof Rejected no) {
      log.info("Rejected: {}", no.message());
      return "401 " + no.reason();
    }
    return "hello " + ((Authenticated) result).principal();
  }
}
