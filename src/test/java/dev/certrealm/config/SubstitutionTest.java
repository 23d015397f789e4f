package dev.certrealm.config;

import static dev.certrealm.support.SettingsFolder.staffRealm;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.support.SettingsFolder;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SubstitutionTest {
  private SettingsFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new SettingsFolder(path);
    folder
        .loader()
        .environment(Map.of("CA", "ca", "LIST", "ca.pem,ca.pem", "EMPTY", "", "INNER", "${CA}"));
    folder.write("name.txt", "ca.pem\n");
    folder.write("windows.txt", "\ufeffca.pem\r\n".getBytes(UTF_16LE));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "${CA}.pem",
        "${CA:other}.pem",
        "${UNSET:ca.pem}",
        "${UNSET:${CA}}.pem",
        "${CA:${UNSET}}.pem",
        "${EMPTY:other}${CA}${UNSET:}.pem",
        "${LIST}",
        "['${CA}.pem']",
        "${file:name.txt}",
        "${file:windows.txt}",
        "${file:${UNSET:name}.txt}"
      })
  void referenceIsFilledIn(String value) {
    assertThat(folder.aliceUnder(staffRealm("certificate_authorities: " + value)))
        .isAuthenticated();
  }

  @ParameterizedTest
  @ValueSource(strings = {"$${CA}", "${INNER}"})
  void escapedReferenceAndWhatAReferenceGaveAreNotFilledIn(String value) {
    folder.ca().writePem(folder.resolve("${CA}"));

    assertThat(folder.aliceUnder(staffRealm("certificate_authorities: " + value)))
        .isAuthenticated();
  }

  @Test
  void defaultMayHoldColonsBracesAndDollars() {
    String yaml =
        staffRealm(
            "certificate_authorities: ca.pem", "username_pattern: ${UNSET:UID=(.{2})(?:,|$)}");

    assertThat(folder.aliceUnder(yaml)).isAuthenticatedAs("a1");
  }

  @Test
  void referenceInAMapIsFilledInToo() {
    assertThat(folder.aliceUnder(Map.of("realms.a.certificate_authorities", "${file:name.txt}")))
        .isAuthenticated();
  }

  @ParameterizedTest
  @CsvSource({
    "${UNSET}, the environment variable 'UNSET' is not set",
    "${CA, is never closed",
    "${}, does not name a variable",
    "${two words}, does not name a variable",
    "${file:absent.txt}, there is no such file",
    "${EMPTY}, it is set but empty"
  })
  void badReferenceIsAnErrorOfItsSetting(String value, String cause) {
    assertThat(folder.onlyProblemOf(staffRealm("certificate_authorities: " + value)).toString())
        .startsWith("realms.staff.certificate_authorities: ")
        .endsWith(cause + " (line 3)");
  }
}
