package consumer;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.testing.TestCa;
import dev.certrealm.x509.Certificates;
import java.io.File;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** Authenticates with the installed jar, and fails if that brought an optional dependency. */
public final class Consumer {
  private static final Pattern EXPECTED =
      Pattern.compile(
          "classes|(certrealm|bc(pkix|prov|util)|cryptacular|slf4j-api|snakeyaml-engine|jackson-core|jspecify|caffeine|error_prone_annotations)-.*");

  private Consumer() {}

  /** Takes the demo's folder. */
  public static void main(String[] arguments) throws Exception {
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      if (!EXPECTED.matcher(Path.of(entry).getFileName().toString()).matches()) {
        throw new IllegalStateException("a user is given " + entry);
      }
    }
    Path demo = Path.of(arguments[0]);
    try (PkiConfig config = PkiConfig.load(demo.resolve("certrealm.yml"))) {
      requireAlice(
          config.authenticator().authenticate(Certificates.read(demo.resolve("alice.pem"))));
    }
    TestCa ca = TestCa.create();
    requireAlice(ca.authenticator().authenticate(ca.issue("CN=alice").chain()));
    System.out.println("The installed jar authenticates on JDK " + Runtime.version().feature());
  }

  private static void requireAlice(AuthenticationResult result) {
    if (!(result instanceof Authenticated user && user.principal().equals("alice"))) {
      throw new IllegalStateException(result.toString());
    }
  }
}
