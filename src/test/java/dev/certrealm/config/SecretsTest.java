package dev.certrealm.config;

import static dev.certrealm.support.Failures.traceOf;
import static dev.certrealm.support.SettingsFolder.staffRealm;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.support.LogCapture;
import dev.certrealm.support.SettingsFolder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SecretsTest {
  private static final String SECRET = "hunter2";
  private static final String STORE = "truststore.path: trust.p12";
  private static final String SECURE = "truststore.secure_password";
  private static final String OURS = "realms.staff." + SECURE;
  private static final String ELASTIC = "xpack.security.authc.realms.pki.staff";

  @AutoClose private final LogCapture log = LogCapture.start();
  private SettingsFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new SettingsFolder(path);
    folder.ca().writePkcs12(folder.resolve("trust.p12"), SECRET);
    folder.loader().environment(Map.of("RIGHT", SECRET, "WRONG", SECRET + "!"));
    folder.write("password.txt", SECRET + "\r\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        SECURE + ": ${RIGHT}",
        SECURE + ": ${file:password.txt}",
        "truststore.password: " + SECRET
      })
  void passwordOpensTheStoreAndReachesNoLogOrToString(String line) {
    try (PkiConfig config = folder.load(staffRealm(STORE, line))) {
      AuthenticationResult result = config.authenticator().authenticate(folder.alice().chain());

      assertThat(result).isAuthenticated();
      assertThat(List.of(log.text(), folder.loader(), config, config.authenticator(), result))
          .asString()
          .doesNotContain(SECRET);
    }
  }

  @Test
  void secretFileLosesOnlyItsLastLineEnd() {
    folder.ca().writePkcs12(folder.resolve("trust.p12"), " a, ${b} ");
    String yaml = staffRealm(STORE, SECURE + ": ${file:password.txt}");

    folder.write("password.txt", " a, ${b} \n");
    assertThat(folder.aliceUnder(yaml)).isAuthenticated();
    folder.write("password.txt", " a, ${b} \n\n");
    assertThat(folder.onlyProblemOf(yaml).message()).endsWith("the password is wrong");
  }

  @ParameterizedTest
  @ValueSource(strings = {"012345", "1.50", "null", "True"})
  void passwordThatLooksLikeAnotherTypeStaysAsTyped(String password) {
    folder.ca().writePkcs12(folder.resolve("trust.p12"), password);

    assertThat(folder.aliceUnder(staffRealm(STORE, "truststore.password: " + password)))
        .isAuthenticated();
  }

  @ParameterizedTest
  @CsvSource({
    "realms.staff, " + OURS,
    ELASTIC + ", " + OURS,
    ELASTIC + ", " + ELASTIC + "." + SECURE
  })
  void secretSourceMayKnowEitherSpellingAndKeepsItsArray(String prefix, String known) {
    char[] secret = SECRET.toCharArray();
    folder.loader().secrets(setting -> Optional.of(secret).filter(any -> setting.equals(known)));

    assertThat(folder.aliceUnder(prefix + "." + STORE)).isAuthenticated();
    assertThat(secret).containsExactly(SECRET.toCharArray());
  }

  @Test
  void mapMayHoldASecureValueAsItIs() {
    for (Object secret : List.of(SECRET, SECRET.toCharArray())) {
      assertThat(
              folder.aliceUnder(Map.of("realms.staff.truststore.path", "trust.p12", OURS, secret)))
          .isAuthenticated();
    }
  }

  static Stream<Arguments> mistakes() {
    return Stream.of(
        arguments(SECURE + ": " + SECRET, "must not be written in the settings file"),
        arguments(SECURE + ": " + SECRET + "${UNSET:}", "must not be written in the settings file"),
        arguments(SECURE + ": ${WRONG}", "the password is wrong"),
        arguments(SECURE + ": ${RIGHT}\n" + SECURE + ": " + SECRET, "it is already set"),
        arguments(SECURE + ": ${RIGHT}\ntruststore.password: " + SECRET, "cannot be set together"),
        arguments("truststore.password: " + SECRET + "!", "the password is wrong"),
        arguments("truststore.password: [" + SECRET + "]", "a list or a map"),
        arguments("truststore.password: {" + SECRET + "}", "it has keys below it"),
        arguments("truststore.password: a${" + SECRET, "is never closed"),
        arguments("truststore.pasword: " + SECRET, "did you mean truststore.password?"),
        arguments("truststore: {password:" + SECRET + "}", "did you mean truststore.password?"),
        arguments("order: ${RIGHT}", "the value of '${RIGHT}' is not a whole number"));
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void mistakeIsExplainedWithoutTheSecret(String lines, String explanation) {
    ConfigurationException failure = folder.failureOf(staffRealm(STORE, lines));

    assertThat(failure).hasMessageContaining(explanation);
    assertThat(traceOf(failure) + failure.problems() + log.text()).doesNotContain(SECRET);
  }

  @ParameterizedTest
  @ValueSource(strings = {SECURE, "truststore.password"})
  void passwordFromBothTheFileAndTheSecretSourceIsAnError(String key) {
    folder.loader().secrets(setting -> Optional.of(SECRET.toCharArray()));

    assertThat(folder.onlyProblemOf(staffRealm(STORE, key + ": ${RIGHT}")).setting())
        .isEqualTo("realms.staff." + key);
  }
}
