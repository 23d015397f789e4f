package dev.certrealm.config;

import static dev.certrealm.support.SettingsFolder.staffRealm;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One realm, written in each format and layout, gives one result. */
class SettingsFormatsTest {
  private SettingsFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new SettingsFolder(path);
  }

  static Stream<Named<String>> yamlLayouts() {
    return Stream.of(
        named(
            "nested", staffRealm("certificate_authorities:", "- ca.pem", "username_rdn_name: UID")),
        named(
            "dotted",
            """
            realms.staff.certificate_authorities: ca.pem
            realms.staff.username_rdn_name: UID
            """),
        named(
            "mixed, with document markers",
            """
            ---
            realms.staff:
              certificate_authorities: ["ca.pem"] # the root
            realms:
              staff.username_rdn_name: 'UID'
            ---
            """),
        named(
            "flow", "realms: {staff: {certificate_authorities: [ca.pem], username_rdn_name: UID}}"),
        named(
            "aliased",
            """
            common: &files [ca.pem]
            realms.staff: {certificate_authorities: *files, username_rdn_name: UID}
            """));
  }

  @ParameterizedTest
  @MethodSource("yamlLayouts")
  void yamlMayBeLaidOutInAnyWay(String yaml) {
    assertThat(folder.aliceUnder(yaml)).isEqualTo(resultOfBuilder());
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.json", "A.JSON"})
  void jsonMayHaveCommentsAndTypedValues(String name) {
    String json =
        """
        {
          // Elasticsearch allows this.
          "realms": {"staff": {"certificate_authorities": ["ca.pem"], "order": 1, "enabled": true}},
          "realms.staff.username_rdn_name": "UID"
        }
        """;

    assertThat(folder.aliceUnder(folder.write(name, json))).isEqualTo(resultOfBuilder());
  }

  @Test
  void propertiesMayUseAnySeparatorCommentsAndContinuedLines() {
    String properties =
        """
        # A comment does not go on after a backslash \\
        realms.staff.certificate_authorities = ca.pem, \\
            ca.pem
        ! realms.staff.enabled=false
        realms.staff.username_rdn_name: UID\s
        realms.staff.order 1
        """;

    assertThat(folder.aliceUnder(folder.write("a.properties", properties)))
        .isEqualTo(resultOfBuilder());
  }

  @ParameterizedTest
  @ValueSource(strings = {"UID=(\\w+)", "UID=(\\\\w+)", "\\u0055ID\\=(\\w+)"})
  void patternInPropertiesWorksWithSingleOrDoubledBackslashes(String pattern) {
    String properties =
        "realms.staff.certificate_authorities=ca.pem\nrealms.staff.username_pattern=" + pattern;

    assertThat(folder.aliceUnder(folder.write("a.properties", properties))).isAuthenticatedAs("a1");
  }

  @Test
  void mapMayBeNestedOrDottedAndHoldJavaValues() {
    Map<String, ?> staff =
        Map.of(
            "certificate_authorities",
            List.of(folder.resolve("ca.pem")),
            "intermediates",
            new String[] {"ca.pem"},
            "order",
            1,
            "enabled",
            true,
            "cache.ttl",
            Duration.ofMinutes(5));

    assertThat(
            folder.aliceUnder(
                Map.of("realms", Map.of("staff", staff), "realms.staff.username_rdn_name", "UID")))
        .isEqualTo(resultOfBuilder());
  }

  @Test
  void pathsStartAtTheSettingsFile() {
    Path file = folder.write("conf/a.yml", staffRealm("certificate_authorities: ../ca.pem"));

    assertThat(folder.aliceUnder(file)).isAuthenticatedAs("alice");
  }

  @ParameterizedTest
  @ValueSource(strings = {"012345", "1.10", "1e3", "0x1F", "no", "2030-01-01"})
  void valueIsTheTextThatWasTyped(String name) {
    folder.ca().writePem(folder.resolve(name));

    assertThat(folder.aliceUnder(staffRealm("certificate_authorities: " + name))).isAuthenticated();
  }

  @Test
  void loneValueIsSplitAtCommasButAListItemIsNot() {
    TestCa.create(folder.clock()).writePem(folder.resolve("other.pem"));
    folder.ca().writePem(folder.resolve("a,b.pem"));

    assertThat(folder.aliceUnder(staffRealm("certificate_authorities: other.pem , ca.pem,")))
        .isAuthenticated();
    assertThat(folder.aliceUnder(staffRealm("certificate_authorities: ['a,b.pem']")))
        .isAuthenticated();
  }

  @Test
  void patternInABlockScalarLosesItsLineEnd() {
    String yaml =
        staffRealm("certificate_authorities: ca.pem", "username_pattern: |", "  UID=(\\w+)");

    assertThat(folder.aliceUnder(yaml)).isAuthenticatedAs("a1");
  }

  private AuthenticationResult resultOfBuilder() {
    TestCa ca = folder.ca();
    AuthenticationResult result =
        ca.authenticator(ca.realm("staff").usernameRdnName("UID"))
            .authenticate(folder.alice().chain());
    assertThat(result).isAuthenticatedAs("a1");
    return result;
  }
}
