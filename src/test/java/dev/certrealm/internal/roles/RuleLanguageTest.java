package dev.certrealm.internal.roles;

import static dev.certrealm.roles.RoleRule.all;
import static dev.certrealm.roles.RoleRule.any;
import static dev.certrealm.roles.RoleRule.except;
import static dev.certrealm.roles.RoleRule.field;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.certrealm.PkiRealm;
import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.input.Documents;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Node;
import dev.certrealm.roles.CertificateUser;
import dev.certrealm.roles.RoleRule;
import dev.certrealm.support.Failures;
import dev.certrealm.testing.TestCa;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.security.auth.x500.X500Principal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RuleLanguageTest {
  private static final Candidate ALICE =
      new Candidate(
          CertificateUser.of(
              "al*ce",
              "staff",
              new X500Principal("CN=alice"),
              Map.of(
                  "on",
                  true,
                  "seven",
                  7,
                  "real",
                  7.0,
                  "part",
                  7.9,
                  "digits",
                  "7",
                  "hundred",
                  100L,
                  "hosts",
                  List.of("a.org", "b.org"),
                  "nan",
                  Double.NaN)),
          emptyName());

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          metadata.on      | true               | true
          metadata.on      | false              | false
          metadata.on      | "true"             | false
          metadata.seven   | 7                  | true
          metadata.seven   | 7.9                | true
          metadata.seven   | 8                  | false
          metadata.seven   | "7"                | false
          metadata.seven   | "*"                | false
          metadata.real    | 7                  | true
          metadata.part    | 7.9                | false
          metadata.hundred | 1e2                | true
          metadata.nan     | 0                  | false
          metadata.digits  | 7                  | false
          metadata.hosts   | "b.org"            | true
          metadata.hosts   | ["c.org", "a.*"]   | true
          metadata.hosts   | null               | false
          metadata.absent  | null               | true
          metadata.absent  | "*"                | false
          groups           | [null, "*"]        | false
          dn               | [null, 1, true]    | false
          realm.name       | "staff"            | true
          realm.name       | "Staff"            | false
          realm.name       | "sta?f"            | false
          realm.name       | "sta?f*"           | true
          realm.name       | "*f*f*f"           | false
          username         | "al\\\\*ce"        | true
          realm.name       | "st\\\\*"          | false
          realm.name       | "/sta/"            | false
          realm.name       | "/^staff$/"        | false
          realm.name       | "/@f{2}&~(stuff)/" | true
          metadata.digits  | "/<1-20>/"         | true
          """)
  void fieldValueMatchesOnlyItsOwnKind(String name, String value, boolean matches)
      throws InputException {
    Node rule = Documents.parseJson("{\"field\": {\"" + name + "\": " + value + "}}");

    assertThat(RuleParser.parse(rule).matches(ALICE)).isEqualTo(matches);
  }

  @Test
  void groupsCombineAsTheirNamesSay() throws InputException {
    RoleRule yes = field("metadata.seven", 7, "other");
    RoleRule no = field("metadata.on", false);

    assertThat(List.of(holds(all()), holds(any(no, yes)), holds(all(yes, except(no)))))
        .containsOnly(true);
    assertThat(List.of(holds(any()), holds(all(yes, no)), holds(all(except(yes)))))
        .containsOnly(false);
    assertThat(holds(field("metadata.absent", (Object[]) null))).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/(a|b)*a(a|b){40}/",
        "/.*CN=.{60},./",
        "/a{2000000000}/",
        "/((a{999}){999}){999}/",
        "/(a{5000}){0,1000000}/"
      })
  void regexThatWouldGrowWithoutBoundIsRefused(String regex) {
    assertThatThrownBy(() -> holds(field("username", regex))).hasMessageContaining("too complex");
  }

  @Test
  void longRegexOfTheUsualKindCompiles() throws InputException {
    String teams =
        IntStream.range(0, 200).mapToObj(i -> "team" + i).collect(Collectors.joining("|"));

    assertThat(holds(field("realm.name", "/(" + teams + "|staff)([a-z0-9._]{1,64}\\@x)?/")))
        .isTrue();
  }

  @Test
  void badRuleInJavaStopsTheBuildAndIsNamed() {
    PkiRealm.Builder realm =
        TestCa.create().realm("staff").roleRule("outsiders", except(any()), "r");

    assertThat(Failures.onlyProblemOf(realm::build).message()).contains("'outsiders'", "except");
  }

  @Test
  void rulesInJavaNestUpToTheLimit() throws InputException {
    RoleRule rule = all();
    for (int level = 1; level < 64; level++) {
      rule = all(rule);
    }
    RoleRule deepest = rule;

    assertThat(holds(deepest)).isTrue();
    assertThatThrownBy(() -> holds(all(deepest))).hasMessageContaining("64 levels");
  }

  private static boolean holds(RoleRule rule) throws InputException {
    return RuleParser.parse(Roles.JSON_OF.get().apply(rule)).matches(ALICE);
  }

  private static DistinguishedName emptyName() {
    try {
      return DistinguishedName.of(new X500Principal("").getEncoded());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
