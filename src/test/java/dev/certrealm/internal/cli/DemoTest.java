package dev.certrealm.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The demo does what its README says. */
class DemoTest {
  private static final Path DEMO = Path.of("testdata", "demo");
  private static final Path SETTINGS = DEMO.resolve("certrealm.yml");
  private static final String AT = "2027-01-15";

  @ParameterizedTest
  @CsvSource({
    "alice.pem, 2027-01-15, 0, authenticated: alice",
    "alice.pem, 2125-06-01, 0, authenticated: alice",
    "expired.pem, 2026-01-15, 0, authenticated: expired",
    "expired.pem, 2027-01-15, 1, rejected: EXPIRED",
    "stranger.pem, 2027-01-15, 1, rejected: UNTRUSTED_ISSUER"
  })
  void eachClientGetsItsOutcome(String client, String at, int status, String outcome) {
    Run run = Run.of("check", "--config", SETTINGS, "--at", at, DEMO.resolve(client));

    assertThat(run.out()).startsWith(outcome + "\n");
    assertThat(run.status()).isEqualTo(status);
  }

  @Test
  void settingsAreValid() {
    Run run = Run.of("validate", "--config", SETTINGS, "--at", AT);

    assertThat(run.status()).isZero();
    assertThat(run.out()).contains("realm staff", "Demo Root CA", "expires at 2126-01-01");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void demoSavedAgainOnWindowsGivesTheSameResult(String charset, @TempDir Path copy)
      throws IOException {
    try (Stream<Path> files = Files.list(DEMO)) {
      for (Path file : files.filter(each -> each.toString().matches(".*\\.(pem|yml)")).toList()) {
        String text = "\ufeff" + Files.readString(file).replace("\n", "\r\n");
        Files.write(copy.resolve(file.getFileName()), text.getBytes(charset));
      }
    }

    assertThat(checkAlice(copy)).isEqualTo(checkAlice(DEMO));
  }

  private static String checkAlice(Path folder) {
    Path settings = folder.resolve("certrealm.yml");
    return Run.of("check", "--config", settings, "--at", AT, folder.resolve("alice.pem"))
        .toString()
        .replace(folder.toString(), "");
  }
}
