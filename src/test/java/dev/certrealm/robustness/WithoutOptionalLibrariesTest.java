package dev.certrealm.robustness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WithoutOptionalLibrariesTest {
  private static final Pattern OPTIONAL = Pattern.compile("lucene-core|jmustache");

  @Test
  void regexAndTemplateNameTheirDependencyAndAWildcardNeedsNone(@TempDir Path folder)
      throws Exception {
    try (URLClassLoader loader =
        new URLClassLoader(classPathWithoutThem(), ClassLoader.getPlatformClassLoader())) {
      String roles = "\"roles\": [\"staff\"]";
      String template = "\"role_templates\": [{\"template\": {\"source\": \"{{username}}\"}}]";

      assertThat(outcome(loader, folder, "a?i*", roles)).isEqualTo("[staff]");
      assertThat(outcome(loader, folder, "/a.*/", roles))
          .contains("add the dependency org.apache.lucene:lucene-core");
      assertThat(outcome(loader, folder, "a*", template))
          .contains("add the dependency com.samskivert:jmustache");
    }
  }

  private static String outcome(ClassLoader loader, Path folder, String username, String gives)
      throws IOException, ReflectiveOperationException {
    Path rules =
        Files.writeString(
            folder.resolve("rules.json"),
            "{\"enabled\": true, \"rules\": {\"field\": {\"username\": \"%s\"}}, %s}"
                .formatted(username, gives));
    return (String)
        loader
            .loadClass(Application.class.getName())
            .getMethod("rolesOrProblem", Path.class)
            .invoke(null, rules);
  }

  private static URL[] classPathWithoutThem() throws IOException {
    List<URL> kept = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      File file = new File(entry);
      if (!OPTIONAL.matcher(file.getName()).find()) {
        kept.add(file.toURI().toURL());
      }
    }
    return kept.toArray(URL[]::new);
  }

  /** Runs in the class loader that lacks the libraries. */
  public static final class Application {
    private Application() {}

    public static String rolesOrProblem(Path rules) {
      TestCa ca = TestCa.create(TestClock.at(SettingsFolder.NOW));
      try {
        PkiAuthenticator authenticator = ca.authenticator(ca.realm("staff").roleRulesFile(rules));
        return ((Authenticated) authenticator.authenticate(ca.issue("CN=alice").chain()))
            .roles()
            .toString();
      } catch (ConfigurationException e) {
        return e.getMessage();
      }
    }
  }
}
