package dev.certrealm.diagnostics;

import static dev.certrealm.support.Failures.failureOf;
import static dev.certrealm.support.Failures.traceOf;
import static dev.certrealm.support.SettingsFolder.staffRealm;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.support.SettingsFolder;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigurationExceptionTest {
  private SettingsFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new SettingsFolder(path);
  }

  @Test
  void messageListsEachProblemWithItsSettingLineAndAdvice() {
    Path store = folder.ca().writePkcs12(folder.resolve("trust.p12"), "right");

    ConfigurationException failure =
        folder.failureOf(
            staffRealm(
                "truststore.path: trust.p12",
                "truststore.secure_password: ${PASSWORD:wrong}",
                "username_patern: (.*)"));

    assertThat(failure.getMessage().lines())
        .containsExactly(
            "2 problems in " + folder.resolve("certrealm.yml") + ":",
            " * realms.staff.truststore.path: cannot open "
                + store
                + ": the password is wrong (line 3)",
            "     set realms.staff.truststore.secure_password to the store's password",
            " * realms.staff.username_patern: unknown setting; did you mean username_pattern?"
                + " (line 5)");
  }

  @Test
  void exceptionBehindAProblemIsInTheMessageAndItsTraceIsKept() {
    RuntimeException sealed = new IllegalStateException("the vault is sealed");
    folder
        .loader()
        .secrets(
            setting -> {
              throw sealed;
            });

    ConfigurationException failure = folder.failureOf(staffRealm("truststore.path: trust.p12"));

    assertThat(failure)
        .hasMessageStartingWith("1 problem in ")
        .hasMessageEndingWith("\n   - caused by: the vault is sealed (IllegalStateException)");
    assertThat(failure.problems().get(0).cause()).containsSame(sealed);
    assertThat(traceOf(failure)).contains("Suppressed: " + sealed);
  }

  @Test
  void printedTraceHasTheSummaryOnceOnEachSide() {
    ConfigurationException failure = failureOf(() -> PkiRealm.builder("staff").build());
    String summary = failure.getMessage();

    String trace = traceOf(failure);

    assertThat(trace).startsWith(summary).endsWith(summary + "\n");
    assertThat(trace.substring(summary.length(), trace.lastIndexOf(summary)))
        .contains(ConfigurationException.class.getName(), "\tat " + PkiRealm.class.getName())
        .doesNotContain(summary);
  }

  @Test
  void streamAndWriterGetTheSameTrace() {
    ConfigurationException failure = failureOf(() -> PkiRealm.builder("staff").build());
    ByteArrayOutputStream screen = new ByteArrayOutputStream();

    failure.printStackTrace(new PrintStream(screen, true, UTF_8));

    assertThat(screen.toString(UTF_8)).isEqualToNormalizingNewlines(traceOf(failure));
  }

  @Test
  void realmBuilderReportsAllItsProblemsUnderTheSettingsNames() {
    PkiRealm.Builder realm =
        PkiRealm.builder("staff")
            .certificateAuthorities(folder.resolve("one.pem"), folder.resolve("two.pem"))
            .usernamePattern("(");

    assertThat(failureOf(realm::build).problems())
        .allSatisfy(problem -> assertThat(problem.line()).isEmpty())
        .extracting(Problem::setting)
        .containsExactly(
            "realms.staff.certificate_authorities",
            "realms.staff.certificate_authorities",
            "realms.staff.username_pattern");
  }

  @Test
  void authenticatorBuilderRaisesTheSameException() {
    assertThat(failureOf(() -> PkiAuthenticator.builder().build()))
        .hasMessageContaining("there is no realm");
  }

  @Test
  void serializedCopyKeepsItsProblems() throws Exception {
    ConfigurationException failure = folder.failureOf(staffRealm("order: first"));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(failure);
    }

    try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      ConfigurationException copy = (ConfigurationException) in.readObject();

      assertThat(copy.problems()).hasToString(failure.problems().toString());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0x00, 0x0a, 0x0d, 0x1b, 0x7f, 0x85, 0x200b, 0x2028, 0x202e, 0xd800})
  void unprintableCharacterInAKeyOrValueIsShownAsAnEscape(int character) {
    String text = "a" + (char) character + "b";
    Map<String, String> settings = Map.of("realms.staff." + text, "1", "realms.staff.order", text);

    String escaped = "a\\u%04xb".formatted(character);
    assertThat(failureOf(() -> folder.aliceUnder(settings)).getMessage())
        .contains("realms.staff." + escaped + ":", "'" + escaped + "'")
        .doesNotContain(text);
  }

  @Test
  void lineEndInAPathCannotForgeAProblem() {
    String yaml = staffRealm("certificate_authorities: \"x\\n * forged\"");

    assertThat(folder.failureOf(yaml).getMessage().lines())
        .filteredOn(line -> line.startsWith(" * "))
        .hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"%s %n", "{} {0}", "$1 \\d", "Zoë 李 😀"})
  void printableValueIsQuotedAsTyped(String value) {
    assertThat(folder.failureOf(staffRealm("order: '" + value + "'")))
        .hasMessageContaining("'" + value + "' is not a whole number");
  }

  @Test
  void hugeValueIsCutShort() {
    assertThat(folder.onlyProblemOf(staffRealm("order: " + "x".repeat(100_000))).message())
        .contains("x...'")
        .hasSizeLessThan(400);
  }
}
