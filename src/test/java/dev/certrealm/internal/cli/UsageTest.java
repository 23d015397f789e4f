package dev.certrealm.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.support.Pem;
import dev.certrealm.testing.TestCa;
import java.util.stream.Stream;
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
    "check --config a.yml --ca ca.pem a.pem, and not both",
    "check --ca ca.pem - -, one standard input",
    "inspect, CHAIN",
    "inspect --envoy-hop 0 a.pem, 1 or more",
    "inspect --password-env A --password-file b a.p12, and not both",
    "validate --config a.yml --fail-within 30, such as 30d",
    "validate --config a.yml --fail-within 1M, is not a duration",
    "validate --config a.yml --fail-within 999999999999999999d, is too long",
    "validate, --config",
    "validate --config a.yml extra, Unmatched argument"
  })
  void wrongUsageIsExplainedWithTheUsage(String line, String explanation) {
    Run run = Run.of((Object[]) line.split(" ", -1));

    run.assertMistake(explanation, "Usage:");
    assertThat(run.out()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "check --json a.pem, --config",
    "check --at tomorrow --json --ca ca.pem a.pem, is not a time",
    "check --json --jsno --ca ca.pem a.pem, Unknown option",
    "chek --json, chek",
    "inspect --json, CHAIN",
    "validate --config --json, --config",
    "validate --config a.yml --fail-within soon --json, is not a duration"
  })
  void wrongUsageIsJsonWhereThatIsAskedFor(String line, String explanation) {
    Run run = Run.of((Object[]) line.split(" ", -1));

    run.assertMistake(explanation, "Usage:");
    assertThat(run.json()).containsOnlyKeys("outcome", "message").containsEntry("outcome", "error");
    assertThat(run.json().get("message")).asString().contains(explanation);
  }

  @ParameterizedTest
  @CsvSource({
    "check --json --ca ca.pem --pass=hunter2 a.pem, Unknown option: '--pass'",
    "inspect --json --pass=a=hunter2 --pw=hunter2 a.pem, Unknown option: '--pass'",
    "inspect --json --password:hunter2 a.pem, Unknown option: '--password'",
    "inspect --json -Dpass=hunter2 a.pem, Unknown option: '-D'",
    "inspect --json -phunter2 a.pem, Unknown option: '-p'",
    "validate --json --config a.yml --password hunter2, Unknown option: '--password'",
    "chek --json --password=hunter2, Unmatched argument: 'chek'",
    "check --json a.pem --ca --password=hunter2, but found '--password'"
  })
  void valueOfAMistypedOptionIsNotPrinted(String line, String explanation) {
    Run run = Run.of((Object[]) line.split(" ", -1));

    run.assertMistake(explanation);
    assertThat(run.out() + run.err()).doesNotContain("hunter2");
  }

  @Test
  void noCommandListsTheCommands() {
    Run.of().assertMistake("check", "inspect", "validate");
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

  @ParameterizedTest
  @ValueSource(
      strings = {"inspect --json --", "inspect --json", "check a.pem --ca", "validate --config"})
  void privateKeyThatIsGivenAsAnArgumentIsNotPrinted(String start) {
    String key = Pem.block("PRIVATE KEY", TestCa.create().keyPair().getPrivate().getEncoded());

    Run run = Run.of(Stream.concat(Stream.of(start.split(" ", -1)), Stream.of(key)).toArray());

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out() + run.err())
        .contains("argument")
        .doesNotContain(key.lines().toList().get(1));
  }
}
