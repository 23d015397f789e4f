package dev.certrealm.config;

import static dev.certrealm.support.SettingsFolder.staffRealm;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.support.SettingsFolder;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** References to the file's other settings. */
class SettingReferencesTest {
  private static final String STORE = "truststore.path: trust.p12";

  private SettingsFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new SettingsFolder(path);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cluster.name: blue",
        "cluster: {name: blue}",
        "<<: {cluster.name: blue}",
        "cluster.name: ${node.name}\nnode.name: ${UNSET:blue}",
        "cluster.name: ${cluster.name:blue}",
        "cluster.name: |\n  blue"
      })
  void settingWinsOverTheDefault(String others) {
    assertThat(aliceWithRole("${cluster.name:spare}-team", others)).hasExactlyRoles("blue-team");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "cluster.name:", "cluster.name: {}", "cluster.name.x: blue"})
  void settingWithNoValueLeavesTheDefault(String others) {
    assertThat(aliceWithRole("${cluster.name:spare}", others)).hasExactlyRoles("spare");
  }

  @Test
  void variableWinsOverTheSetting() {
    folder.loader().environment(Map.of("cluster.name", "green"));

    assertThat(aliceWithRole("${cluster.name}", "cluster.name: blue")).hasExactlyRoles("green");
  }

  @Test
  void referenceToItsOwnKeyIsTheVariableOrTheDefault() {
    assertThat(aliceWithRole("${anonymous.roles:spare}", "")).hasExactlyRoles("spare");

    folder.loader().environment(Map.of("anonymous.roles", "green"));
    assertThat(aliceWithRole("${anonymous.roles:spare}", "")).hasExactlyRoles("green");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a: ${b};b: ${a:spare} | a cycle: anonymous.roles -> a -> b -> a",
        "a: ${anonymous.roles} | a cycle: anonymous.roles -> a -> anonymous.roles",
        "a: [x, y] | a, which is a list",
        "a: x;a: y | a, which is set twice",
        "b: x | no other setting has this name",
        "a: ${db.password};db.password: hunter2 | only another password"
      })
  void referenceThatGivesNoValueStopsTheStart(String others, String fact) {
    Problem problem = folder.onlyProblemOf(withRole("${a}", others.replace(';', '\n')));

    assertThat(problem.setting()).isEqualTo("anonymous.roles");
    assertThat(problem.message()).contains(fact).doesNotContain("hunter2");
  }

  @Test
  void referencesThatDoubleAtEachStepAreCutOff() {
    StringBuilder others = new StringBuilder("a40: x\n");
    for (int i = 0; i < 40; i++) {
      others.append("a%d: ${a%d}${a%2$d}\n".formatted(i, i + 1));
    }

    assertThat(folder.onlyProblemOf(withRole("${a0}", others.toString())).message())
        .contains("limit of 1,000 references");
  }

  @ParameterizedTest
  @ValueSource(strings = {"shared: hunter2", "shared: ${other}\nother: hunter2"})
  void secretCannotBeWrittenUnderAnotherKey(String others) {
    folder.ca().writePkcs12(folder.resolve("trust.p12"), "hunter2");

    assertThat(
            folder.failureOf(staffRealm(STORE, "truststore.secure_password: ${shared}") + others))
        .hasMessageContaining("must not be written in the settings file, as it is in")
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void secretMayComeFromAVariableThroughAnotherKey() {
    folder.ca().writePkcs12(folder.resolve("trust.p12"), "hunter2");
    folder.loader().environment(Map.of("SECRET", "hunter2"));
    String realm = staffRealm(STORE, "truststore.secure_password: ${shared}");

    assertThat(folder.aliceUnder(realm + "shared: ${SECRET}")).isAuthenticated();
  }

  private AuthenticationResult aliceWithRole(String role, String others) {
    return folder.aliceUnder(withRole(role, others));
  }

  private static String withRole(String role, String others) {
    return staffRealm("certificate_authorities: ca.pem")
        + "anonymous.roles: %s\n%s\n".formatted(role, others);
  }

  @Test
  void referenceToAListsItemResolves() {
    String yaml =
        """
        app.roles.0: reader
        anonymous.roles: ${app.roles.0:fallback}
        realms.staff.certificate_authorities: ca.pem
        """;

    assertThat(folder.aliceUnder(yaml)).hasExactlyRoles("reader");
  }
}
