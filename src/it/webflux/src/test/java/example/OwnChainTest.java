package example;

import dev.certrealm.config.PkiConfig;
import dev.certrealm.spring.PkiReactiveLogin;
import dev.certrealm.testing.PkiWebTestClient;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.TestConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.test.web.reactive.server.WebTestClient;

@SpringBootTest
class OwnChainTest extends WithTestCa {
  @Test
  void ownChainTakesThePlaceOfTheDefaultAndMethodsStayGuarded(
      @Autowired ApplicationContext context) {
    WebTestClient client = WebTestClient.bindToApplicationContext(context).build();
    WebTestClient bob = client.mutateWith(PkiWebTestClient.user("bob"));

    client.get().uri("/open/nothing").exchange().expectStatus().isNotFound();
    client.get().uri("/me").exchange().expectStatus().isUnauthorized();
    bob.get().uri("/me").exchange().expectStatus().isOk();
    bob.get().uri("/admin").exchange().expectStatus().isForbidden();
  }

  @TestConfiguration
  static class Security {
    @Bean
    SecurityWebFilterChain security(ServerHttpSecurity http, PkiConfig config) {
      PkiReactiveLogin login =
          PkiReactiveLogin.builder(config.handler()).requireCertificate(false).build();
      return login
          .addTo(http)
          .authorizeExchange(
              rules -> rules.pathMatchers("/open/**").permitAll().anyExchange().authenticated())
          .build();
    }
  }
}
