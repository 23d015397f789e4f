package dev.certrealm.internal.roles;

import static dev.certrealm.support.SettingsFolder.staffRealm;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.support.LogCapture;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoleFilesTest {
  private static final String TRUST = "certificate_authorities: ca.pem";
  private static final String WITH_RULES = staffRealm(TRUST, "files.role_rules: rules.json");
  private static final String ALICE = "\"cn=alice,uid=a1,ou=research\"";

  private SettingsFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path temp) {
    folder = new SettingsFolder(temp);
  }

  @Test
  void rolesAreTheUnionOfFileRulesMapperAndAnonymous() {
    folder.write(
        "role_mapping.yml",
        "a.b: " + ALICE + "\nc: [\"cn=bob\", " + ALICE + "]\nd: [cn=bob]\ne: []");
    folder.write(
        "rules.json",
        """
        {"rules": {"enabled": true, "roles": "f", "rules": {"all": []}, "metadata": {"_read_only": true}},
         "off": {"enabled": false, "roles": ["g"], "rules": {"all": []}}}
        """);
    folder.loader().roleMapper(user -> List.of(user.realm() + "/" + user.subject().getName()));

    assertThat(folder.aliceUnder(WITH_RULES + "xpack.security.authc.anonymous.roles: h, i"))
        .hasExactlyRoles("a.b", "c", "f", "h", "i", "staff/CN=alice,UID=a1,OU=Research");
  }

  @ParameterizedTest
  @ValueSource(strings = {"|", "|-", "|+", ">", ">-"})
  void dnMayStandInABlockScalar(String style) {
    folder.write(
        "role_mapping.yml",
        """
        lone: %1$s
          CN=alice, UID=a1, OU=Research

        wrapped:
          - %1$s
            CN=alice, UID=a1,
            OU=Research
        """
            .formatted(style));

    assertThat(folder.aliceUnder(staffRealm(TRUST))).hasExactlyRoles("lone", "wrapped");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ops:\n  - CN=a,O=x\n    - CN=b,O=x",
        "ops:\n  - CN=a,O=x\n    - \"CN=b,O=x\"",
        "ops:\n  - CN=a,O=x\n    CN=b,O=x",
        "ops: |\n  CN=a,O=x\n  CN=b,O=x"
      })
  void twoDnsThatAreJoinedAreWarnedOf(String yaml) {
    folder.write("role_mapping.yml", yaml);

    assertThat(LogCapture.during(() -> folder.aliceUnder(staffRealm(TRUST))))
        .containsSubsequence("WARN", "'ops'", "two DNs are joined");
  }

  @Test
  void equalsSignInAValueIsNoCauseForAWarning() {
    folder.write("role_mapping.yml", "ops: ['CN=Team size\\=4, O=x']");

    assertThat(LogCapture.during(() -> folder.aliceUnder(staffRealm(TRUST)))).doesNotContain("ops");
  }

  @Test
  void bodyOfOnePutIsAMapping() {
    folder.write("rules.json", "{\"enabled\": true, \"roles\": [\"r\"], \"rules\": {\"all\": []}}");

    assertThat(folder.aliceUnder(WITH_RULES)).hasExactlyRoles("r");
  }

  @Test
  void defaultFileMayBeAbsentButANamedOneMayNot() {
    assertThat(folder.aliceUnder(staffRealm(TRUST))).hasExactlyRoles();
    assertThat(
            folder
                .onlyProblemOf(staffRealm(TRUST, "files.role_mapping: role_mapping.yml"))
                .toString())
        .contains("realms.staff.files.role_mapping", "no such file");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ops: [alice]             | 'alice' is not a DN
          ops: ["CN=a,"]           | is not a DN
          ops: ["CN=a+b"]          | is not a DN
          ops: ["=a"]              | is not a DN
          ops: ["/O=x/CN=a"]       | RFC2253
          ops:                     | a DN is missing
          ops: {a: ["CN=a"]}       | where a DN belongs
          {ops: [], ops: ["CN=a"]} | listed twice
          """)
  void badDnFileStopsTheStart(String yaml, String fault) {
    folder.write("role_mapping.yml", yaml);

    assertThat(folder.failureOf(staffRealm(TRUST)))
        .hasMessageContainingAll("1 problem", "role_mapping.yml", "'ops'", "line 1", fault);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          "roles": "r", "rules": {"all": []}                                        | enabled is missing
          "enabled": 1, "roles": "r", "rules": {"all": []}                          | not a boolean
          "enabled": true, "roles": "r"                                             | rules is missing
          "enabled": true, "roles": [], "rules": {"all": []}                        | neither roles nor
          "enabled": true, "role": "r", "rules": {"all": []}                        | unknown field 'role'
          "enabled": true, "enabled": false, "roles": "r", "rules": {"all": []}     | set twice
          "enabled": true, "roles": [" "], "rules": {"all": []}                     | blank
          "enabled": false, "roles": "r", "rules": {"ALL": []}                      | no kind of rule
          "enabled": true, "roles": "r", "rules": {"all": [], "any": []}            | exactly one key
          "enabled": true, "roles": "r", "rules": {"all": {"any": []}}              | needs a list
          "enabled": true, "roles": "r", "rules": {"any": [{"except": {"any": []}}]} | only directly in all
          "enabled": true, "roles": "r", "rules": {"field": {"dn": []}}             | at least one
          "enabled": true, "roles": "r", "rules": {"field": {"dn": [["a"]]}}        | flat list
          "enabled": true, "roles": "r", "rules": {"field": {"": "a"}}              | has no name
          "enabled": true, "roles": "r", "rules": {"field": {"dn": "/a*"}}          | does not end with one
          "enabled": true, "roles": "r", "rules": {"field": {"dn": "/(a/"}}         | not a regular expression
          "enabled": true, "roles": "r", "rules": {"field": {"username": 1e999999}} | out of range
          """)
  void badMappingStopsTheStart(String fields, String fault) {
    folder.write("rules.json", "{\"ops\": {" + fields + "}}");

    assertThat(folder.failureOf(WITH_RULES))
        .hasMessageContainingAll("1 problem", "rules.json", "'ops'", fault);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ops: [CN=alice, O=Example] | in quotes",
        "ops: [\"\"] | no subject",
        "ops: badge=7 | unknown attribute"
      })
  void dnThatIsLikelyASlipIsWarnedOf(String yaml, String warning) {
    folder.write("role_mapping.yml", yaml);

    assertThat(LogCapture.during(() -> folder.aliceUnder(staffRealm(TRUST))))
        .contains("'ops'", warning);
  }

  @Test
  void everyBadMappingIsReportedAtOnce() {
    folder.write("rules.json", "{\"a\": {}, \"b\": 1}");
    folder.write("role_mapping.yml", "c: [x, y]");

    assertThat(folder.failureOf(WITH_RULES).problems()).hasSize(4);
  }

  @Test
  void realmsThatShareAFileAreWarnedOfOnlyIfTheirAnchorsDiffer() {
    folder.write("role_mapping.yml", "ops: " + ALICE);
    TestCa.create(folder.clock()).writePem(folder.resolve("other.pem"));
    String second = staffRealm(TRUST) + "  partners.certificate_authorities: ";

    assertThat(LogCapture.during(() -> folder.aliceUnder(second + "other.pem")))
        .contains("staff and partners", "role_mapping.yml");
    assertThat(LogCapture.during(() -> folder.aliceUnder(second + "ca.pem"))).isEmpty();
  }

  @Test
  void reloadTakesAGoodEditAndKeepsTheLastGoodRolesThroughABadOne() throws IOException {
    try (PkiConfig config = folder.load(staffRealm(TRUST))) {
      PkiAuthenticator authenticator = config.authenticator();
      assertThat(authenticator.authenticate(folder.alice().chain())).hasExactlyRoles();

      Path file = folder.write("role_mapping.yml", "ops: " + ALICE);
      assertThat(authenticator.reload()).isEmpty();
      assertThat(authenticator.authenticate(folder.alice().chain())).hasExactlyRoles("ops");

      folder.write("role_mapping.yml", "admin: " + ALICE + "\nops: [nonsense]");
      assertThat(authenticator.reload()).hasSize(1);
      folder.write("role_mapping.yml", "");
      assertThat(authenticator.reload()).hasSize(1);
      Files.delete(file);
      assertThat(authenticator.reload()).hasSize(1);
      assertThat(authenticator.authenticate(folder.alice().chain())).hasExactlyRoles("ops");
    }
  }
}
