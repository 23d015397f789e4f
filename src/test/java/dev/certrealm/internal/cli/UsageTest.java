package dev.certrealm.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UsageTest {
  @ParameterizedTest
  @CsvSource({
    "chek, Did you mean: certrealm check",
    "check a.pem, --config",
    "check --config a.yml, CHAIN",
    "check --config a.yml --jsno a.pem, Unknown option: '--jsno'",
    "check --config a.yml --at tomorrow a.pem, write it as 2027-01-15T12:00:00Z",
    "check --config a.yml --at 2027-01-15T12:00:00 a.pem, is not a time",
    "validate, --config",
    "validate --config a.yml extra, Unmatched argument"
  })
  void wrongUsageIsExplainedWithTheUsage(String line, String explanation) {
    Run run = Run.of((Object[]) line.split(" ", -1));

    run.assertMistake(explanation, "Usage:");
    assertThat(run.out()).isEmpty();
  }

  @Test
  void noCommandListsTheCommands() {
    Run.of().assertMistake("check", "validate");
  }

  @ParameterizedTest
  @ValueSource(strings = {"check", "validate"})
  void helpGivesTheOptionsAndTheExitStatus(String command) {
    Run run = Run.of(command, "--help");

    assertThat(run.status()).isZero();
    assertThat(run.out()).contains("--config", "--at", "Exit status:");
  }

  @Test
  void versionNamesTheProgram() {
    assertThat(Run.of("--version").out()).startsWith("certrealm ");
  }
}
