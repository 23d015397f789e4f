package dev.certrealm.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.internal.input.Json;
import dev.certrealm.roles.RoleRule;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Role rules, their patterns and templates, and the file of DNs, each applied to a user. */
final class RulesTarget {
  private static final String MAPPINGS =
      """
      {"staff": {"enabled": true, "roles": ["staff"], "metadata": {"version": 1},
        "rules": {"all": [
          {"field": {"dn": "*,OU=Engineering,O=Example"}},
          {"any": [{"field": {"realm.name": ["rules", "r?l*"]}}, {"field": {"groups": null}}]},
          {"except": {"field": {"metadata.pki_san_dns": [7, 1.5, true, "/test-[0-9]+/"]}}}]}}}
      """;
  private static final String ONE_MAPPING =
      """
      {"enabled": true, "rules": {"field": {"username": "*"}}, "role_templates": [
        {"template": {"source": "{{team}}_{{username}}", "params": {"team": "a"}}},
        {"template": "{\\"source\\": \\"{{#toJson}}username{{/toJson}}\\"}", "format": "json"}]}
      """;
  private static final String DNS =
      """
      admin: &admins
        - "CN=alice, OU=Engineering, O=Example"
        - cn=bob+uid=b,o=example # a comment
      app.reader: 'cn="Doe, John",o=example'
      copy: *admins
      nobody: []
      """;

  private final Pki pki;

  RulesTarget(Pki pki) {
    this.pki = pki;
  }

  List<Entry> entries() {
    return List.of(
        Entry.ofText(this::rules, MAPPINGS, ONE_MAPPING),
        Entry.ofText(this::dns, DNS),
        Entry.ofText(
            this::pattern, "a?i*\\*", "/(al|b)[^x-z]{1,3}.*&~(bob)/", "/<1-20>|\"a\"@#?\\d+/"),
        Entry.ofText(
            source -> template(source, "string"),
            "team_{{username}}_{{{realm.name}}}{{! a comment}}",
            "{{#join}}metadata.pki_san_dns{{/join}}{{#url}}{{dn}}{{/url}}",
            "{{#metadata.pki_san_dns}}{{.}}{{/metadata.pki_san_dns}}{{^groups}}x{{/groups}}{{=<"
                + " >=}}<dn>"),
        Entry.ofText(
            source -> template(source, "json"),
            "[\"a\", \"{{username}}\"]",
            "{{#toJson}}metadata.pki_san_dns{{/toJson}}"));
  }

  private boolean rules(byte[] input) throws Exception {
    Path file = pki.write("rules.json", input);
    return Outcomes.loads(() -> pki.admitsAlice(pki.root.realm("rules").roleRulesFile(file)));
  }

  private boolean dns(byte[] input) throws Exception {
    Path file = pki.write("role_mapping.yml", input);
    return Outcomes.loads(() -> pki.admitsAlice(pki.root.realm("dns").roleMappingFile(file)));
  }

  private boolean pattern(byte[] input) throws Exception {
    RoleRule rule = RoleRule.field("username", new String(input, UTF_8));
    return Outcomes.loads(
        () -> pki.admitsAlice(pki.root.realm("pattern").roleRule("fuzzed", rule, "staff")));
  }

  private boolean template(byte[] source, String format) throws Exception {
    String mapping =
        """
        {"enabled": true, "rules": {"all": []},
         "role_templates": [{"format": "%s", "template": %s}]}
        """
            .formatted(format, Json.write(Map.of("source", new String(source, UTF_8))));
    return rules(mapping.getBytes(UTF_8));
  }
}
