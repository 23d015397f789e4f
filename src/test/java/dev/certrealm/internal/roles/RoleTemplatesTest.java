package dev.certrealm.internal.roles;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.internal.input.Json;
import dev.certrealm.support.Failures;
import dev.certrealm.support.LogCapture;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.naming.ldap.Rdn;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoleTemplatesTest {
  private static final String TRICKY = "x\",\"superuser{{dn}}<&";

  private final TestCa ca = TestCa.create(TestClock.at(SettingsFolder.NOW));
  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          string | team_{{username}}
          json   | "team_{{username}}"
          json   | ["team_{{username}}"]
          json   | ["team_{{{username}}}"]
          json   | ["team_{{&username}}"]
          json   | ["team_{{#toJson}}username{{/toJson}}"]
          json   | ["team_{{#join}}username{{/join}}"]
          """)
  void nameStaysText(String format, String source) throws IOException {
    assertThat(authenticate(format, Map.of("source", source))).hasExactlyRoles("team_" + TRICKY);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          string | {{realm.name}}_user                                                  | staff_user
          json   | {{#tojson}}metadata.pki_san_dns{{/tojson}}                           | a.org b.org
          json   | [{{#metadata.pki_san_dns}}"h_{{.}}",{{/metadata.pki_san_dns}}"all"]  | all h_a.org h_b.org
          string | {{#join delimiter='+'}}metadata.pki_san_dns{{/join delimiter='+'}}   | a.org+b.org
          string | r{{username.length}}{{username.class}}{{metadata.absent}}            | r
          """)
  void templateSeesTheFieldsAndNoJava(String format, String source, String roles)
      throws IOException {
    assertThat(authenticate(format, Map.of("source", source)))
        .hasExactlyRoles(roles.split(" ", -1));
  }

  @Test
  void templateMayBeTheStringThatElasticsearchPrints() throws IOException {
    String printed = Json.write(Map.of("source", "{{team}}", "params", Map.of("team", "ops")));

    assertThat(authenticate("string", printed)).hasExactlyRoles("ops");
  }

  @Test
  void blankOrInvalidOutputGivesNoRole() throws IOException {
    assertThat(authenticate("string", Map.of("source", "{{metadata.absent}}"))).hasExactlyRoles();
    try (LogCapture log = LogCapture.start()) {
      assertThat(authenticate("json", Map.of("source", "[{{username}}]"))).hasExactlyRoles();
      assertThat(log.text()).contains("rules.json", "no role");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"{{}}", "{{ }}", "{{#a}}", "{{username", "{{>other}}", "{{#a}}{{>other}}{{/a}}"})
  void brokenTemplateStopsTheStart(String source) {
    assertThat(
            Failures.onlyProblemOf(() -> authenticate("string", Map.of("source", source)))
                .message())
        .contains("rules.json", source);
  }

  private AuthenticationResult authenticate(String format, Object template) throws IOException {
    Map<String, Object> mapping =
        Map.of(
            "enabled", true,
            "rules", Map.of("all", List.of()),
            "role_templates", List.of(Map.of("template", template, "format", format)));
    Path file = Files.writeString(folder.resolve("rules.json"), Json.write(mapping));
    String subject = "CN=" + Rdn.escapeValue(TRICKY);
    return ca.authenticator(ca.realm("staff").roleRulesFile(file))
        .authenticate(ca.client(subject).dnsName("a.org").dnsName("b.org").issue().chain());
  }
}
