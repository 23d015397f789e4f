package dev.certrealm.internal.roles;

import static dev.certrealm.roles.RoleRule.all;
import static dev.certrealm.roles.RoleRule.any;
import static dev.certrealm.roles.RoleRule.except;
import static dev.certrealm.roles.RoleRule.field;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.roles.CertificateUser;
import dev.certrealm.roles.RoleRule;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.junit.jupiter.api.Test;

class RuleIndexTest {
  private static final List<String> RDNS =
      List.of(
          "OU=Sales",
          "ou=sales",
          "OU=Gäste",
          "O=Example",
          "O=Example\\, Inc",
          "OU=a+O=b",
          "CN=alice",
          "O=" + "long ".repeat(70) + "name");
  private static final List<String> ONLY_IN_RULES =
      List.of("ou=g\\\\c3\\\\a4ste", "ou=g\\\\c3*", "O=\"Example, Inc\"", "OU=Sal?s", "cn=*", "");
  private static final List<Object> VALUES =
      List.of("alice", "Alice", "ADMINS", "admins", "a*", "/b.b/", 7, 7.0, 70, true, "true");
  private static final List<String> FIELDS =
      List.of("username", "groups", "realm.name", "metadata.one", "metadata.many", "metadata.none");

  private final Random random = new Random(1);

  @Test
  void givesTheRolesThatTryingEveryRuleGives() throws InputException, IOException {
    List<RuleMapping> mappings = new ArrayList<>();
    for (int i = 0; i < 1500; i++) {
      mappings.add(new RuleMapping("rule " + i, parse(rule(2)), List.of("role"), List.of()));
    }
    RuleIndex index = new RuleIndex(mappings);

    for (int i = 0; i < 150; i++) {
      Candidate user = user(dn(random.nextInt(4), RDNS, ","));
      Grants expected = new Grants();
      mappings.forEach(mapping -> mapping.grant(user, expected));
      Grants granted = new Grants();
      index.grant(user, granted);

      assertThat(granted.sources()).isNotEmpty().isEqualTo(expected.sources());
    }
  }

  @Test
  void triesOnlyTheRulesThatMayMatch() throws InputException, IOException {
    List<Integer> tried = new ArrayList<>();
    List<RuleMapping> mappings = new ArrayList<>();
    for (int i = 0; i < 900; i++) {
      RoleRule own =
          switch (i % 3) {
            case 0 -> any(field("username", "user" + i), field("groups", "group" + i));
            case 1 -> field("dn", "CN=alice, OU=Team " + i + ", O=Example");
            default -> field("dn", "*,ou=team " + (i - 1) + ",o=example");
          };
      Rule rule = parse(all(field("realm.name", "staff"), own, except(field("username", "eve"))));
      mappings.add(new RuleMapping("", new Noted(rule, i, tried), List.of("role" + i), List.of()));
    }
    Grants grants = new Grants();

    new RuleIndex(mappings).grant(user("CN=alice, OU=Team 400, O=Example"), grants);

    assertThat(grants.own()).containsExactlyInAnyOrder("role400", "role401");
    assertThat(tried).hasSizeLessThan(6);
  }

  private static Rule parse(RoleRule rule) throws InputException {
    return RuleParser.parse(Roles.JSON_OF.get().apply(rule));
  }

  private RoleRule rule(int depth) {
    return switch (random.nextInt(depth == 0 ? 5 : 8)) {
      case 0 -> field(pick(FIELDS), random.nextInt(9) == 0 ? null : pick(VALUES), pick(VALUES));
      case 1 -> field(pick(FIELDS), pick(VALUES));
      case 2 -> field("dn", dnInRule());
      case 3 -> field("dn", pick(List.of("*,", "*, ", "*", "cn=*,")) + dnInRule());
      case 4 -> field("dn", "*," + dnInRule(), dnInRule());
      case 5 -> any(rules(depth - 1));
      case 6 -> all(rules(depth - 1));
      default -> all(rule(depth - 1), except(rule(depth - 1)));
    };
  }

  private RoleRule[] rules(int depth) {
    return Stream.generate(() -> rule(depth)).limit(random.nextInt(3)).toArray(RoleRule[]::new);
  }

  private String dnInRule() {
    List<String> rdns = Stream.concat(RDNS.stream(), ONLY_IN_RULES.stream()).toList();
    return dn(1 + random.nextInt(2), rdns, pick(List.of(",", ", ")));
  }

  private String dn(int length, List<String> rdns, String separator) {
    return Stream.generate(() -> pick(rdns)).limit(length).collect(Collectors.joining(separator));
  }

  private Candidate user(String dn) throws IOException {
    X500Principal subject = new X500Principal(dn);
    Map<String, Object> metadata =
        Map.of("one", pick(VALUES), "many", List.of(pick(VALUES), pick(VALUES)));
    return new Candidate(
        CertificateUser.of(pick(List.of("alice", "Alice", "bob")), "staff", subject, metadata)
            .withGroups(pick(List.of(List.<String>of(), List.of("Admins"), List.of("x", "ALICE")))),
        DistinguishedName.of(subject.getEncoded()));
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** A rule that notes each time that it is tried. */
  private record Noted(Rule rule, int number, List<Integer> tried) implements Rule {
    @Override
    public boolean matches(Candidate candidate) {
      tried.add(number);
      return rule.matches(candidate);
    }

    @Override
    public Optional<Set<IndexKey>> keys(ToIntFunction<IndexKey> load) {
      return rule.keys(load);
    }
  }
}
