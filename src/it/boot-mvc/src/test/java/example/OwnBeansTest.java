package example;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.config.PkiConfig;
import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.spring.PkiLogin;
import dev.certrealm.testing.ProxyHeaders;
import dev.certrealm.x509.Certificates;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import resolving.OwnResolver;

/** The same application, with other settings or with beans of its own. */
class OwnBeansTest {
  @Test
  void proxyVouchesForItsClient() throws Exception {
    try (ConfigurableApplicationContext app =
        start(
            List.of(),
            "--certrealm.proxy.format=nginx",
            "--certrealm.proxy.trusted-addresses[0]=127.0.0.1",
            "--certrealm.realms.staff.delegation.enabled=true",
            "--certrealm.token.enabled=true")) {
      Map.Entry<String, String> header =
          ProxyHeaders.of(ProxyFormat.NGINX, Certificates.read(Client.PKI.resolve("alice.pem")))
              .entrySet()
              .iterator()
              .next();
      Client proxy = Client.anonymous(portOf(app));

      assertThat(proxy.get("/admin", header.getKey(), header.getValue())).isEqualTo("200 welcome");
      assertThat(proxy.get("/_security/_authenticate", header.getKey(), header.getValue()))
          .contains("\"username\":\"alice\"");
      assertThat(proxy.get("/admin")).startsWith("401 ");
    }
  }

  @Test
  void ownChainReplacesOursAndKeepsPreAuthorize() throws Exception {
    try (ConfigurableApplicationContext app = start(List.of(OwnChain.class))) {
      assertThat(app.getBeansOfType(SecurityFilterChain.class)).containsOnlyKeys("security");
      assertThat(Client.anonymous(portOf(app)).get("/actuator/health")).startsWith("200 ");
      assertThat(Client.of("alice", portOf(app)).get("/admin")).isEqualTo("200 welcome");
      assertThat(Client.of("bob", portOf(app)).get("/admin")).startsWith("403 ");
    }
  }

  @Test
  void ownConfigLeavesBootAsItWas() throws Exception {
    try (ConfigurableApplicationContext app = start(List.of(OwnConfig.class))) {
      assertThat(app.getBeanDefinitionNames()).noneMatch(name -> name.contains("certrealm"));
      assertThat(Client.of("alice", portOf(app)).get("/me")).startsWith("401 ");
    }
  }

  @Test
  void ownResolverFillsItsParameterBesideSprings() throws Exception {
    try (ConfigurableApplicationContext app =
        start(List.of(StaffConfig.class, OwnChain.class, OwnResolver.class))) {
      assertThat(Client.of("alice", portOf(app)).get("/own")).isEqualTo("200 alice alice alice");
      assertThat(Client.of("alice", portOf(app)).get("/failing")).isEqualTo("200 sorry, alice");
      assertThat(Client.of("bob", portOf(app)).get("/own")).startsWith("403 ");
    }
  }

  private static ConfigurableApplicationContext start(List<Class<?>> beans, String... settings) {
    SpringApplication app = new SpringApplication(App.class);
    app.addPrimarySources(beans);
    List<String> arguments =
        new ArrayList<>(List.of("--server.address=127.0.0.1", "--server.port=0"));
    arguments.addAll(List.of(settings));
    return app.run(arguments.toArray(String[]::new));
  }

  private static int portOf(ConfigurableApplicationContext app) {
    return app.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
  }

  static class OwnChain {
    @Bean
    SecurityFilterChain security(HttpSecurity http, PkiConfig config) throws Exception {
      return http.with(PkiLogin.of(config.handler()), Customizer.withDefaults())
          .authorizeHttpRequests(
              rules ->
                  rules
                      .requestMatchers("/actuator/health")
                      .permitAll()
                      .anyRequest()
                      .authenticated())
          .build();
    }
  }

  static class StaffConfig {
    @Bean
    PkiConfig config() {
      return PkiConfig.loader()
          .load(
              Map.of("realms.own.certificate_authorities", "staff-ca.pem"),
              Path.of("target/classes"));
    }
  }

  static class OwnConfig {
    @Bean
    PkiConfig config() {
      return PkiConfig.loader()
          .load(Map.of("realms.own.certificate_authorities", "next-ca.pem"), Client.PKI);
    }
  }
}
