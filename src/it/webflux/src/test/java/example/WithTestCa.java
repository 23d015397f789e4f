package example;

import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.nio.file.Path;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;

/** Gives the application a throwaway CA, and keeps it on loopback. */
abstract class WithTestCa {
  static final TestCa CA = TestCa.create();

  @DynamicPropertySource
  static void useTheTestCa(DynamicPropertyRegistry properties) {
    Path folder = Path.of("target/pki");
    TestCertificate server = CA.server().issue();
    CA.writePem(folder.resolve("ca.pem"));
    server.writePem(folder.resolve("server.pem"));
    server.writeKeyPem(folder.resolve("server.key"));
    properties.add("pki", folder::toString);
    properties.add("server.address", () -> "127.0.0.1");
  }
}
