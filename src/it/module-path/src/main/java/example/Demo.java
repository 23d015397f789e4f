package example;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestResponder;
import dev.certrealm.x509.Certificates;
import java.nio.file.Path;

/** Authenticates from a settings file, and with the test kit, on the module path. */
public final class Demo {
  private Demo() {}

  /** Takes the demo's folder. */
  public static void main(String[] arguments) throws Exception {
    Module certrealm = PkiAuthenticator.class.getModule();
    if (!certrealm.isNamed() || certrealm.isExported("dev.certrealm.internal")) {
      throw new IllegalStateException("certrealm is not loaded as its own module");
    }
    Path demo = Path.of(arguments[0]);
    try (PkiConfig config = PkiConfig.load(demo.resolve("certrealm.yml"))) {
      requireAlice(
          config.authenticator().authenticate(Certificates.read(demo.resolve("alice.pem"))));
    }
    TestCa ca = TestCa.create();
    try (TestResponder responder = ca.startResponder();
        RevocationChecker ocsp =
            RevocationChecker.builder()
                .fetch(RevocationChecker.Source.OCSP)
                .ocspResponder(responder.ocspUrl())
                .build()) {
      requireAlice(
          ca.authenticator(ca.realm("test").revocation(ocsp))
              .authenticate(ca.issue("CN=alice").chain()));
    }
    System.out.println("The module authenticates on JDK " + Runtime.version().feature());
  }

  private static void requireAlice(AuthenticationResult result) {
    if (!(result instanceof Authenticated user && user.principal().equals("alice"))) {
      throw new IllegalStateException(result.toString());
    }
  }
}
