package dev.certrealm.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiStatus;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.micrometer.PkiMeters;
import dev.certrealm.support.LogCapture;
import dev.certrealm.testing.TestCa;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The examples of docs/operations.md. */
class OperationsExamplesTest {
  @Test
  void serviceIsWatched(@TempDir Path folder) throws IOException {
    TestCa ca = TestCa.root("CN=Brief CA").validFor(Duration.ofDays(10)).issue();
    ca.writePem(folder.resolve("ca.pem"));
    Path file =
        Files.writeString(
            folder.resolve("certrealm.yml"), "realms.staff.certificate_authorities: ca.pem");
    Logger audit = LoggerFactory.getLogger("audit");
    MeterRegistry registry = new SimpleMeterRegistry();

    PkiConfig config =
        PkiConfig.loader().auditListener(event -> audit.info("{}", event)).load(file);
    try (config;
        LogCapture log = LogCapture.start()) {
      PkiMeters.of(config).bindTo(registry);
      config.authenticator().authenticate(ca.issue("CN=alice").chain());
      PkiStatus status = config.status();
      if (status.health() != PkiStatus.Health.OK) {
        status.causes().forEach(System.out::println);
      }

      assertThat(status.causes()).singleElement().asString().contains("CN=Brief CA");
      assertThat(log.text()).contains("arrival=HANDSHAKE, subject='CN=alice'");
      assertThat(registry.get("certrealm.authentications").counter().count()).isOne();
    }
  }
}
