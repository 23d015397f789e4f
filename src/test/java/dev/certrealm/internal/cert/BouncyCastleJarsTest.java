package dev.certrealm.internal.cert;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiRealm;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.tls.TlsConfig;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Old and mixed jars need other versions than the build's, so .ci/bouncy-castles tries those. */
class BouncyCastleJarsTest {
  @ParameterizedTest
  @ValueSource(strings = {"bcprov", "bcutil", "bcpkix"})
  void missingJarStopsEachKindOfStartAndIsNamed(String missing) throws Exception {
    List<URL> kept = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      if (!new File(entry).getName().startsWith(missing)) {
        kept.add(new File(entry).toURI().toURL());
      }
    }
    try (URLClassLoader loader =
        new URLClassLoader(kept.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      List<?> messages =
          (List<?>) loader.loadClass(Starts.class.getName()).getMethod("failures").invoke(null);

      assertThat(messages)
          .hasSize(4)
          .allSatisfy(
              message ->
                  assertThat(message.toString())
                      .contains("a part of Bouncy Castle is missing", "no " + missing)
                      .containsPattern("found.* bc\\w+ 1\\.\\d+"));
    }
  }

  /** Tries each way to start the library. */
  public static final class Starts {
    private Starts() {}

    public static List<String> failures() {
      Path ca = Path.of("testdata/demo/ca.pem");
      List<Runnable> starts =
          List.of(
              () -> PkiRealm.builder("staff").certificateAuthorities(ca).build(),
              () -> TlsConfig.builder("api").certificateAuthorities(ca).build(),
              () -> RevocationChecker.builder().crls(ca).build(),
              () -> PkiConfig.load(Path.of("testdata/demo/certrealm.yml")));
      List<String> failures = new ArrayList<>();
      for (Runnable start : starts) {
        try {
          start.run();
        } catch (ConfigurationException e) {
          failures.add(e.getMessage());
        }
      }
      return failures;
    }
  }
}
