package dev.certrealm.config;

import static dev.certrealm.diagnostics.Reason.UNTRUSTED_ISSUER;
import static dev.certrealm.support.SettingsFolder.staffRealm;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.support.Failures;
import dev.certrealm.support.SettingsFolder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No slip in the settings passes in silence, and all of them are reported at once. */
class SettingsMistakesTest {
  private static final String TRUST = "certificate_authorities: ca.pem";

  private SettingsFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new SettingsFolder(path);
  }

  @Test
  void allProblemsComeAtOnceAsSpeltAndInTheOrderOfTheirLines() {
    ConfigurationException failure =
        folder.failureOf(
            """
            realms:
              staff:
                certificate_authorities: [absent.pem, ca.pem, gone.pem]
                username_pattern: (
                cache.ttl: soon
            xpack.security.authc.realms.pki.guests:
              truststore.path: ca.pem
              colour: blue
            """);

    assertThat(failure).hasMessageStartingWith("6 problems in " + folder.resolve("certrealm.yml"));
    assertThat(failure.problems())
        .extracting(Problem::setting, problem -> problem.line().orElse(0))
        .containsExactly(
            tuple("realms.staff.certificate_authorities", 3),
            tuple("realms.staff.certificate_authorities", 3),
            tuple("realms.staff.username_pattern", 4),
            tuple("realms.staff.cache.ttl", 5),
            tuple("xpack.security.authc.realms.pki.guests.truststore.path", 7),
            tuple("xpack.security.authc.realms.pki.guests.colour", 8));
  }

  @ParameterizedTest
  @CsvSource({
    "username_patern, username_pattern",
    "certificate_authority, certificate_authorities",
    "certificateAuthorities, certificate_authorities",
    "certificate-authorities, certificate_authorities",
    "ssl.certificate_authorities, certificate_authorities",
    "truststore, truststore.path",
    "Order, order"
  })
  void misspeltKeyGetsTheNearestAsASuggestion(String typed, String meant) {
    assertThat(folder.onlyProblemOf(staffRealm(typed + ": x")))
        .hasToString(
            "realms.staff." + typed + ": unknown setting; did you mean " + meant + "? (line 3)");
  }

  @Test
  void keyLikeNoOtherGetsNoSuggestion() {
    assertThat(folder.onlyProblemOf(staffRealm(TRUST, "favourite_colour: blue")).message())
        .isEqualTo("unknown setting");
  }

  @ParameterizedTest
  @ValueSource(strings = {"token.timeot", "xpack.security.authc.token.timeot"})
  void unknownKeyInAnotherOfOurNamespacesIsAnError(String key) {
    Problem problem = folder.onlyProblemOf(staffRealm(TRUST) + key + ": 1m");

    assertThat(problem.setting()).isEqualTo(key);
    assertThat(problem.message()).contains("did you mean", "timeout?");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "username_pattern",
        "realm.staff.username_pattern",
        "Realms.staff.username_pattern",
        "xpack.security.auth.realms.pki.staff.username_pattern",
        "xpack.security.authc.realms.pik.staff.username_pattern"
      })
  void realmKeyThatSlippedOutOfItsRealmIsAnError(String key) {
    Problem problem = folder.onlyProblemOf(staffRealm(TRUST) + key + ": (.*)");

    assertThat(problem.setting()).isEqualTo(key);
    assertThat(problem.advice().orElseThrow()).contains("realms.NAME.username_pattern");
  }

  @ParameterizedTest
  @ValueSource(strings = {"realms:", "realms.staff:", "realms: [staff]", "realms." + TRUST})
  void realmWithNoNameOrNoKeysIsAnError(String yaml) {
    assertThat(folder.onlyProblemOf(yaml).message()).isEqualTo("it holds no realm settings");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "# nothing yet", "cluster.name: search"})
  void fileWithNoRealmIsAnError(String yaml) {
    assertThat(folder.onlyProblemOf(yaml).message()).contains("no PKI realm");
  }

  @Test
  void fileWhoseOnlyRealmIsDisabledIsAnError() {
    assertThat(folder.onlyProblemOf(staffRealm(TRUST, "enabled: false")).message())
        .contains("every realm is disabled");
  }

  static Stream<Arguments> duplicates() {
    return Stream.of(
        arguments("a.yml", "realms.a.order: 1\nrealms.a.order: 1"),
        arguments("a.yml", "realms.a.order: 1\nrealms: {a: {order: 2}}"),
        arguments("a.yml", "xpack.security.authc.realms.pki.a.order: 1\nrealms.a.order: 2"),
        arguments("a.json", "{\"realms.a\": {\"order\": 1,\n\"order\": 2}}"),
        arguments("a.properties", "realms.a.order=1\nrealms.a.order=2"));
  }

  @ParameterizedTest
  @MethodSource("duplicates")
  void keySetTwiceIsAnErrorThatGivesBothLines(String name, String text) {
    assertThat(folder.onlyProblemOf(folder.write(name, text)).toString())
        .startsWith("realms.a.order: it is already set at line 1")
        .endsWith("(line 2)");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "~", "null", "''", "' '", "[]", "['']", "','", "${UNSET:}"})
  void blankListOfTrustIsAnErrorAndNeverMeansTheTlsLayer(String blank) {
    for (String key : List.of("certificate_authorities", "pinned_certificates")) {
      assertThat(folder.onlyProblemOf(staffRealm(key + ": " + blank)))
          .hasToString("realms.staff." + key + ": it is set but empty (line 3)");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "truststore.path:",
        "truststore.path: ${UNSET:}",
        "truststore:",
        "truststore: {}",
        "truststore.password: changeit",
        "certificate_authorities: {}"
      })
  void halfWrittenTrustIsAnErrorAndNeverMeansTheTlsLayer(String line) {
    assertThat(folder.onlyProblemOf(staffRealm(line)).setting())
        .isEqualTo("realms.staff." + line.substring(0, line.indexOf(':')));
  }

  @Test
  void blankTrustIsAnErrorInTheOtherFormatsToo() {
    String key = "realms.staff.certificate_authorities";
    Map<String, Object> map = new HashMap<>();
    map.put(key, null);

    assertThat(
            List.of(
                folder.onlyProblemOf(folder.write("a.json", "{\"" + key + "\": null}")),
                folder.onlyProblemOf(folder.write("a.properties", key + "=")),
                Failures.onlyProblemOf(() -> folder.aliceUnder(map))))
        .extracting(Problem::message)
        .containsOnly("it is set but empty");
  }

  @Test
  void realmThatSaysNothingOfTrustLoadsButTakesNoBareChain() {
    assertThat(folder.aliceUnder(staffRealm("order: 1"))).isRejectedFor(UNTRUSTED_ISSUER);
  }

  @Test
  void storeBesideCertificateAuthoritiesIsAnError() {
    folder.ca().writePkcs12(folder.resolve("trust.p12"), "");

    assertThat(folder.onlyProblemOf(staffRealm(TRUST, "truststore.path: trust.p12")).message())
        .contains("cannot be set together with certificate_authorities");
  }
}
