package dev.certrealm.internal.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.testing.TestCertificate;
import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** A context with our auto-configurations alone. The projects in src/it run whole applications. */
final class BootApp implements AutoCloseable {
  final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
  private final MutablePropertySources sources = context.getEnvironment().getPropertySources();

  /** Adds a source above all others, from lines of {@code key=value} below {@code certrealm}. */
  BootApp with(String... lines) {
    Map<String, Object> properties = new LinkedHashMap<>();
    for (String line : lines) {
      String[] parts = line.split("=", 2);
      properties.put("certrealm." + parts[0], parts[1]);
    }
    sources.addFirst(new MapPropertySource("source" + sources.size(), properties));
    return this;
  }

  BootApp withVariables(Map<String, Object> variables) {
    sources.addFirst(
        new SystemEnvironmentPropertySource(
            StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME, variables));
    return this;
  }

  <T> BootApp withBean(String name, Class<T> type, T bean) {
    context.registerBean(name, type, () -> bean);
    return this;
  }

  BootApp start() {
    context.register(Ours.class);
    context.refresh();
    return this;
  }

  AuthenticationResult authenticate(TestCertificate client) {
    return context.getBean(PkiAuthenticator.class).authenticate(client.chain());
  }

  /** Returns what Boot would print. */
  String failure() {
    Throwable failure = catchThrowable(this::start);
    assertThat(failure).isNotNull();
    return new PkiFailureAnalyzer().analyze(failure).getDescription();
  }

  @Override
  public void close() {
    context.close();
  }

  @ImportAutoConfiguration({
    PkiAutoConfiguration.class,
    PkiServletAutoConfiguration.class,
    PkiMetersAutoConfiguration.class,
    PkiHealthAutoConfiguration.class
  })
  static final class Ours {}
}
