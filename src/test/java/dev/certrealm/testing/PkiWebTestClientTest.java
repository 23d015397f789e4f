package dev.certrealm.testing;

import static java.util.function.UnaryOperator.identity;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.certrealm.servlet.Site;
import dev.certrealm.spring.PkiReactiveLogin;
import dev.certrealm.spring.ReactiveApp;
import org.junit.jupiter.api.Test;
import org.springframework.test.web.reactive.server.WebTestClient;

class PkiWebTestClientTest {
  private final Site site = new Site();
  private final WebTestClient client =
      WebTestClient.bindToWebHandler(ReactiveApp::answer)
          .webFilter(
              ReactiveApp.security(
                  PkiReactiveLogin.builder(site.behindProxyAt("127.0.0.1")).rolePrefix("may_"),
                  identity()))
          .build();

  @Test
  void realmsJudgeTheCertificate() {
    WebTestClient alice = client.mutateWith(PkiWebTestClient.certificate(site.alice));

    assertThat(bodyFor(alice)).isEqualTo("alice [may_admin, may_delegate_pki, FACTOR_X509]");
    site.expireClients();
    assertThat(bodyFor(alice)).contains("EXPIRED");
  }

  @Test
  void lastReadyMadeUserCountsAndOnlyForItsClient() {
    WebTestClient dave = client.mutateWith(PkiWebTestClient.user("dave", "audit"));

    assertThat(bodyFor(dave.mutateWith(PkiWebTestClient.user("erin")))).startsWith("erin");
    assertThat(bodyFor(dave)).isEqualTo("dave [may_audit, FACTOR_X509]");
    assertThat(site.heard).isEmpty();
    client.get().uri("/who").exchange().expectStatus().isUnauthorized();
  }

  @Test
  void clientOfARunningServerIsToldWhatToDo() {
    assertThatThrownBy(() -> WebTestClient.bindToServer().apply(PkiWebTestClient.user("dave")))
        .hasMessageContaining("sslContext");
  }

  private static String bodyFor(WebTestClient caller) {
    return caller
        .get()
        .uri("/who")
        .exchange()
        .expectBody(String.class)
        .returnResult()
        .getResponseBody();
  }
}
