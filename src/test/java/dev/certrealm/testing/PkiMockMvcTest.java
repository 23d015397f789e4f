package dev.certrealm.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.security.config.Customizer.withDefaults;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;

import dev.certrealm.http.PkiHandler;
import dev.certrealm.servlet.PkiFilter;
import dev.certrealm.servlet.Site;
import dev.certrealm.servlet.WebApp;
import dev.certrealm.spring.PkiLogin;
import dev.certrealm.spring.SpringApp;
import dev.certrealm.support.LogCapture;
import java.nio.file.Path;
import java.security.Principal;
import java.security.cert.X509Certificate;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.request.RequestPostProcessor;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

class PkiMockMvcTest {
  private final Site site = new Site();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void realmsJudgeTheCertificate(boolean behindProxy) throws Exception {
    MockMvc mvc = mvc(behindProxy ? site.behindProxyAt("127.0.0.1") : site.handler());

    assertThat(answer(mvc, PkiMockMvc.certificate(site.alice))).isEqualTo("200 alice");
    assertThat(answer(mvc, PkiMockMvc.certificate(site.bob))).startsWith("403");
    assertThat(answer(mvc, PkiMockMvc.certificate(TestCa.create(site.clock).issue("CN=alice"))))
        .startsWith("401")
        .contains("UNTRUSTED_ISSUER");
  }

  @Test
  void readyMadeUserAsksNoRealm() throws Exception {
    MockMvc mvc = mvc(site.handler());

    assertThat(answer(mvc, PkiMockMvc.user("dave", "admin"))).isEqualTo("200 dave");
    assertThat(answer(mvc, PkiMockMvc.user("dave"))).startsWith("403");
    assertThat(site.heard).isEmpty();
  }

  @Test
  void certificateInTheAttributeIsRefusedAndTheLogNamesTheKit() throws Exception {
    RequestPostProcessor x509 =
        request -> {
          request.setAttribute(
              "jakarta.servlet.request.X509Certificate",
              new X509Certificate[] {site.alice.certificate()});
          return request;
        };

    try (LogCapture log = LogCapture.start()) {
      assertThat(answer(mvc(site.handler()), x509)).startsWith("401");
      assertThat(log.text()).contains("PkiMockMvc.certificate");
    }
  }

  @Test
  void realRequestCannotPassAsTheKits(@TempDir Path folder) throws Exception {
    var mock = PkiMockMvc.user("alice", "admin").postProcessRequest(new MockHttpServletRequest());
    List<String> names = Collections.list(mock.getAttributeNames());
    assertThat(names).isNotEmpty();
    try (WebApp app = new WebApp(site, folder)) {
      app.start(
          (request, response, chain) -> {
            names.forEach(name -> request.setAttribute(name, mock.getAttribute(name)));
            chain.doFilter(request, response);
          },
          PkiFilter.builder(site.handler()).build());

      assertThat(app.plain().get("/app/who").summary()).isEqualTo("401 NO_CERTIFICATE");
    }
  }

  @Test
  void filterThatAlsoStandsBehindSpringSecurityLeavesAnotherLogInAlone() throws Exception {
    PkiFilter filter = PkiFilter.builder(site.handler()).build();
    var users =
        new InMemoryUserDetailsManager(
            User.withUsername("carol").password("{noop}pw").roles("guest").build());
    MockMvc mvc =
        MockMvcBuilders.standaloneSetup(new Pages())
            .addFilters(
                SpringApp.filterOf(
                    http ->
                        http.with(PkiLogin.of(site.handler()), withDefaults())
                            .httpBasic(withDefaults())
                            .userDetailsService(users)
                            .build()),
                filter)
            .build();
    RequestPostProcessor both =
        request -> {
          request.addHeader("Authorization", "Basic Y2Fyb2w6cHc=");
          return PkiMockMvc.certificate(site.alice).postProcessRequest(request);
        };

    assertThat(answer(mvc, both)).isEqualTo("200 carol");
  }

  private static MockMvc mvc(PkiHandler handler) {
    return MockMvcBuilders.standaloneSetup(new Pages())
        .addFilters(
            SpringApp.filterOf(
                http ->
                    http.with(PkiLogin.of(handler), withDefaults())
                        .authorizeHttpRequests(rules -> rules.anyRequest().hasRole("admin"))
                        .build()))
        .build();
  }

  private static String answer(MockMvc mvc, RequestPostProcessor caller) throws Exception {
    var response = mvc.perform(get("/admin").with(caller)).andReturn().getResponse();
    return response.getStatus() + " " + response.getContentAsString();
  }

  @RestController
  static final class Pages {
    @GetMapping("/admin")
    String admin(Principal user) {
      return user.getName();
    }
  }
}
