package example;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.testing.PkiWebTestClient;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.SpringBootTest.WebEnvironment;
import org.springframework.context.ApplicationContext;
import org.springframework.test.web.reactive.server.WebTestClient;

@SpringBootTest(webEnvironment = WebEnvironment.RANDOM_PORT)
class LoginTest extends WithTestCa {
  @Value("https://127.0.0.1:${local.server.port}")
  private URI server;

  @ParameterizedTest
  @EnumSource
  void clientsLogInOverMutualTls(HttpClient.Version version) throws Exception {
    SSLContext alice = CA.sslContext(CA.issue("CN=alice"));

    assertThat(get("/me", alice, version)).isEqualTo("200 alice of staff");
    assertThat(get("/roles", alice, version)).startsWith("200 [ROLE_admin");
    assertThat(get("/admin", alice, version)).isEqualTo("200 welcome");
    assertThat(get("/admin", CA.sslContext(CA.issue("CN=bob")), version)).startsWith("403");
    assertThat(get("/me", CA.anonymousContext(), version))
        .startsWith("401")
        .contains("NO_CERTIFICATE");
  }

  @Test
  void kitNamesTheCallerOfAMockServer(@Autowired ApplicationContext context) {
    WebTestClient client = WebTestClient.bindToApplicationContext(context).build();

    WebTestClient alice = client.mutateWith(PkiWebTestClient.certificate(CA.issue("CN=alice")));
    WebTestClient guest = client.mutateWith(PkiWebTestClient.user("bob", "guest"));

    alice.get().uri("/admin").exchange().expectStatus().isOk();
    guest.get().uri("/admin").exchange().expectStatus().isForbidden();
    client.get().uri("/admin").exchange().expectStatus().isUnauthorized();
  }

  private String get(String path, SSLContext tls, HttpClient.Version version) throws Exception {
    // The header makes Spring wrap the server's request.
    var request =
        HttpRequest.newBuilder(server.resolve(path)).header("X-Forwarded-For", "192.0.2.7");
    var response =
        HttpClient.newBuilder()
            .sslContext(tls)
            .version(version)
            .build()
            .send(request.build(), BodyHandlers.ofString());
    assertThat(response.version()).isEqualTo(version);
    return response.statusCode() + " " + response.body();
  }
}
