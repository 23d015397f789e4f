package example;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.SpringBootTest.WebEnvironment;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;

@SpringBootTest(
    webEnvironment = WebEnvironment.RANDOM_PORT,
    properties = "server.address=127.0.0.1")
class LoginTest {
  static final TestCa CA = TestCa.create();
  @TempDir static Path folder;

  @DynamicPropertySource
  static void useTheTestCa(DynamicPropertyRegistry properties) {
    TestCertificate server = CA.server().issue();
    Path ca = CA.writePem(folder.resolve("ca.pem"));
    Path certificate = server.writePem(folder.resolve("server.pem"));
    Path key = server.writeKeyPem(folder.resolve("server.key"));
    properties.add("certrealm.realms.staff.certificate-authorities", ca::toString);
    properties.add("spring.ssl.bundle.pem.server.truststore.certificate", ca::toString);
    properties.add("spring.ssl.bundle.pem.server.keystore.certificate", certificate::toString);
    properties.add("spring.ssl.bundle.pem.server.keystore.private-key", key::toString);
  }

  @Test
  void onlyAliceIsAnAdmin(@Value("https://localhost:${local.server.port}/admin") URI admin)
      throws Exception {
    assertThat(statusFor("CN=alice", admin)).isEqualTo(200);
    assertThat(statusFor("CN=bob", admin)).isEqualTo(403);
  }

  static int statusFor(String subject, URI uri) throws Exception {
    HttpClient client =
        HttpClient.newBuilder().sslContext(CA.sslContext(CA.issue(subject))).build();
    return client.send(HttpRequest.newBuilder(uri).build(), BodyHandlers.discarding()).statusCode();
  }
}
