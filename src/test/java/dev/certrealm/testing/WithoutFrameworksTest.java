package dev.certrealm.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.certrealm.Authenticated;
import dev.certrealm.Loopback;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.net.ssl.SSLSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WithoutFrameworksTest {
  private static final Pattern FRAMEWORK = Pattern.compile("junit|assertj|opentest4j");

  @Test
  void kitWorksWithNeitherJUnitNorAssertJ(@TempDir Path folder) throws Exception {
    try (URLClassLoader loader =
        new URLClassLoader(classPathWithoutFrameworks(), ClassLoader.getPlatformClassLoader())) {
      for (Class<?> hidden : List.of(Test.class, org.assertj.core.api.Assertions.class)) {
        assertThatThrownBy(() -> loader.loadClass(hidden.getName()))
            .isInstanceOf(ClassNotFoundException.class);
      }

      Object names =
          loader
              .loadClass(PlainProgram.class.getName())
              .getMethod("run", Path.class)
              .invoke(null, folder);

      assertThat(names).isEqualTo(List.of("alice", "bob"));
    }
  }

  private static URL[] classPathWithoutFrameworks() throws IOException {
    List<URL> kept = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      File file = new File(entry);
      if (!FRAMEWORK.matcher(file.getName()).find()) {
        kept.add(file.toURI().toURL());
      }
    }
    return kept.toArray(URL[]::new);
  }

  /** Uses each part of the kit that needs no framework. */
  public static final class PlainProgram {
    private PlainProgram() {}

    public static List<String> run(Path folder) throws Exception {
      TestCa ca = TestCa.create(TestClock.create());
      TestCertificate alice = ca.intermediate("CN=Staff CA").issue().issue("CN=alice");
      alice.writePem(folder.resolve("alice.pem"));
      alice.writePkcs12(folder.resolve("alice.p12"), "sesame");
      SSLSession session = Loopback.handshake(ca.serverContext(), ca.sslContext(alice));
      Authenticated user = (Authenticated) ca.authenticator().authenticate(session);
      return List.of(user.principal(), TestResults.authenticated("bob").principal());
    }
  }
}
