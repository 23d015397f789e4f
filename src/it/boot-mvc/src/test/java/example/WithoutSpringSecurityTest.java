package example;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WithoutSpringSecurityTest {
  @Test
  void servletFilterGuardsEveryPath(@TempDir Path folder) throws Exception {
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> !new File(entry).getName().contains("security"))
            .collect(Collectors.joining(File.pathSeparator));

    try (AppProcess app =
        AppProcess.start(folder.resolve("log"), "-cp", classPath, App.class.getName())) {
      int port = app.awaitPort();

      assertThat(Client.anonymous(port).get("/actuator/health")).startsWith("401 ");
      assertThat(Client.of("bob", port).get("/actuator/health")).startsWith("200 ");
    }
  }
}
