package example;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.testing.TestCa;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;

class WithoutSpringSecurityTest {
  @Test
  void applicationDoesNotStartUnguarded(@TempDir Path folder) {
    Path ca = TestCa.create().writePem(folder.resolve("ca.pem"));

    new ReactiveWebApplicationContextRunner()
        .withClassLoader(new FilteredClassLoader("org.springframework.security"))
        .withUserConfiguration(Bare.class)
        .withPropertyValues("certrealm.realms.staff.certificate-authorities=" + ca)
        .run(
            context ->
                assertThat(context)
                    .getFailure()
                    .hasStackTraceContaining("add spring-boot-starter-security"));
  }

  @EnableAutoConfiguration
  static class Bare {}
}
