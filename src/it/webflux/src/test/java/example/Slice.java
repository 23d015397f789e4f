package example;

import dev.certrealm.testing.PkiWebTestClient;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.web.reactive.server.WebTestClient;

/** The web layer alone, where one of the realms has an {@code ssl-bundle}. */
@TestPropertySource(
    properties = {
      "spring.ssl.bundle.pem.machines.truststore.certificate=${pki}/ca.pem",
      "certrealm.realms.machines.ssl-bundle=machines"
    })
abstract class Slice extends WithTestCa {
  @Test
  void sliceHasTheRealmsAndTheDefaultChain(@Autowired WebTestClient client) {
    WebTestClient alice = client.mutateWith(PkiWebTestClient.user("alice", "admin"));
    WebTestClient bob = client.mutateWith(PkiWebTestClient.user("bob"));

    alice.get().uri("/admin").exchange().expectStatus().isOk();
    bob.get().uri("/admin").exchange().expectStatus().isForbidden();
    client.get().uri("/admin").exchange().expectStatus().isUnauthorized();
  }
}
