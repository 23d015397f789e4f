package dev.certrealm.internal.roles;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.principal.SanKind;
import dev.certrealm.roles.RoleRule;
import dev.certrealm.support.LogCapture;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DnRulesTest {
  private final TestCa ca = TestCa.create(TestClock.at(SettingsFolder.NOW));

  static Stream<Arguments> matching() {
    return Stream.of(
        arguments("cn=ALICE ,  o = example", "CN=alice, O=Example"),
        arguments("CN=a  b;O=Example", "CN=a b, O=Example"),
        arguments("CN=Doe\\2C Jo,O=x", "CN=\"Doe, Jo\", O=x"),
        arguments("CN=\"Doe, Jo\",O=x", "CN=Doe\\, Jo, O=x"),
        arguments("UID=1+CN=a,O=x", "CN=a + UID=1, O=x"),
        arguments("E=A@x.org,2.5.4.3=a", "EMAILADDRESS=a@x.org, CN=a"),
        arguments("OID.2.5.4.97=v,CN=a", "organizationIdentifier=v, CN=a"),
        arguments("CN=#0c0161", "CN=a"),
        arguments("CN=ZO\\C3\\8B", "CN=Zoë"),
        arguments("*, ou=OPS , o=x", "CN=a, OU=b, OU=Ops, O=x"),
        arguments("*,", "CN=a"),
        arguments("*,ou=gäste,*", "CN=a, OU=Gäste, O=x"),
        arguments("cn=?min,*", "CN=ímin, O=x"),
        arguments("/cn=[^,]+,ou=g.ste/", "CN=a, OU=GÄSTE"),
        arguments("*,ou=g\\\\c3\\\\a4ste,*", "CN=a, OU=Gäste, O=x"),
        arguments("/.*,ou=g\\\\c3\\\\a4ste,.*/", "CN=a, OU=Gäste, O=x"),
        arguments("*,ou=g\\\\c3*", "CN=a, OU=Gäste, O=x"),
        arguments("*,ou=\\CF\\84\\CE\\B5\\CF\\82,*", "CN=a, OU=Τες, O=x"),
        arguments("/cn=([a-z]|\\\\[0-9a-f]{2})+,o=x/", "CN=Zoë, O=x"),
        arguments("/cn=([a-z]|\\\\[0-9a-fA-F]{2})+,o=x/", "CN=Zoë, O=x"),
        arguments("/cn=([a-z]|\\\\[0-9a-f][0-9a-f])+,o=x/", "CN=Zoë, O=x"),
        arguments("*,ou=g\\\\??\\\\??ste,*", "CN=a, OU=Gäste, O=x"),
        arguments("cn=\\\\ce\\\\*", "CN=Νικος"),
        arguments("*,ou=πελατες,*", "CN=a, OU=Πελατες, O=x"),
        arguments("cn=*\\\\cf\\\\82,o=\\\\c3*", "CN=Νικος, O=ä"),
        arguments("cn=*,o=x", "CN=Alice, O=X"),
        arguments("*\\\\admin,*", "CN=CORP\\\\admin, O=x"),
        arguments("cn=a\\\\09b,*", "CN=a\\09b, O=x"),
        arguments("/cn=\\\\e2\\\\82\\\\[0-9a-f]{2}/", "CN=€"),
        arguments("CN=AL*, O=X", "CN=alice, O=x"),
        arguments("*, OU=Admins, *", "CN=a, OU=Admins, O=x"),
        arguments("CN=\"Doe, J*", "CN=\"Doe, Jo\", O=x"),
        arguments("cn=doe\\\\, j*", "CN=\"Doe, Jo\", O=x"),
        arguments("/CN=\\\"Doe, J.*/", "CN=\"Doe, Jo\", O=x"),
        arguments("/cn=[^,]+,o=x/", "CN=\"Doe, Jo\", O=x"),
        arguments("*Acme, Inc*", "CN=a, O=\"Acme, Inc\""),
        arguments("/.*O=.?Acme, Inc.*/", "CN=a, O=\"Acme, Inc\""),
        arguments("*+test@x.org*", "EMAILADDRESS=\"jo+test@x.org\", CN=a"),
        arguments("/CN=\\\"D[a-z]{1,3},.+\\\", O=x/", "CN=\"Doe, Jo\", O=x"),
        arguments("/CN=a, OUx?=b/", "CN=a, OU=b"),
        arguments("*Jo\", O=*", "CN=\"Doe, Jo\", O=x"),
        arguments("CN=a,jurisdictionC=US", "CN=a, 1.3.6.1.4.1.311.60.2.1.3=US"),
        arguments("CN=a + UID=*", "CN=a + UID=12"));
  }

  static Stream<Arguments> different() {
    return Stream.of(
        arguments("O=Example,CN=alice", "CN=alice, O=Example"),
        arguments("CN=a,UID=1", "CN=a + UID=1"),
        arguments("CN=a,O=x", "CN=\"a,O=x\""),
        arguments("CN=admin", "CN=\\\"admin\\\""),
        arguments("CN=kate", "CN=\u212aate"),
        arguments("CN=ADMIN*", "CN=adm\u0131n"),
        arguments("*OU=AUSSENDIENST*", "CN=a, OU=Außendienst"),
        arguments("*,OU=YAZILIM", "CN=a, OU=Yazılım"),
        arguments("alice", "CN=alice"),
        arguments("*admin*", "CN=ímin"),
        arguments("*\\\\admin,*", "CN=ímin, O=x"),
        arguments("*\\\\*", "CN=ímin"),
        arguments("/cn=.*\\\\[0-9]+,o=x/", "CN=Пётр, O=x"),
        arguments("/cn=.*\\\\[a-f].*/", "CN=Zoë, O=x"),
        arguments("/cn=.*\\\\[0-9a-f]+,o=x/", "CN=Zoë, O=x"),
        arguments("/cn=.*\\\\[0-9a-f][0-9a-f]*,o=x/", "CN=Zoë, O=x"),
        arguments("/cn=.*\\\\[0-9a-f][-_a-z]+,o=x/", "CN=Zoë, O=x"),
        arguments("/cn=.*\\\\[0-9a-f][a-z0-9],o=x/", "CN=Zoë, O=x"),
        arguments("/cn=.*\\\\[0-9a-f]{2}+,o=x/", "CN=Zoë, O=x"),
        arguments("*\\\\db*", "CN=علی, O=x"),
        arguments("*\\\\ed*", "CN=한, O=x"),
        arguments("/CN=[^,]*, OU=~(Πελατες), O=x/", "CN=a, OU=Πελατες, O=x"),
        arguments("/.*admin[^\\\\]*/", "CN=ímin, O=x"),
        arguments("/.*\\\\dev,.*|.*\\\\admin,.*/", "CN=ímin, O=x"),
        arguments("/.*admin.*/", "CN=ímin"),
        arguments("cn=admin,*", "CN=\u0430dmin, O=x"),
        arguments("*,ou=gäste,*", "CN=\"a,ou=gäste,b\", O=x"),
        arguments("*,ou=g\\\\c3\\\\a4ste,*", "CN=a, OU=Gaste, O=x"),
        arguments("*,OU=Ops,O=x", "OU=Ops, O=x"),
        arguments("*,OU=Ops,O=x", "CN=\"a,OU=Ops\", O=x"),
        arguments("*,ou=ops,o=x", "CN=a\\\\\\,ou\\=ops, O=x"),
        arguments("*, OU=Admins, *", "CN=\"eve, OU=Admins, x\", O=x"),
        arguments("*OU=Admins*", "CN=\"OU=Admins\", O=x"),
        arguments("/.*, OU=Admins, .*/", "CN=\"eve, OU=Admins, x\", O=x"),
        arguments("/.*ou=admins.*/", "CN=\"\\\", OU=Admins, \\\"\", O=x"));
  }

  @ParameterizedTest
  @MethodSource("matching")
  void valueMatchesTheSubject(String value, String subject) {
    assertThat(authenticate(value, subject)).hasExactlyRoles("r");
  }

  @ParameterizedTest
  @MethodSource("different")
  void valueDoesNotMatchTheSubject(String value, String subject) {
    assertThat(authenticate(value, subject)).hasExactlyRoles();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "*,ou=gäste,*",
        "*,ou=g\\\\c3\\\\a4ste,*",
        "/.*,ou=gäste,.*/",
        "*,ou=ga\u0308ste,*"
      })
  void exceptShutsOutByLettersBeyondAscii(String pattern) {
    RoleRule notGuests = RoleRule.all(RoleRule.except(RoleRule.field("dn", pattern)));
    PkiAuthenticator authenticator = ca.authenticator(ca.realm("a").roleRule("r", notGuests, "r"));

    assertThat(authenticator.authenticate(ca.issue("CN=a, OU=Gäste, O=x").chain()))
        .hasExactlyRoles();
    assertThat(authenticator.authenticate(ca.issue("CN=a, OU=Büro, O=x").chain()))
        .hasExactlyRoles("r");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "*OU=AUSSENDIENST* | Außendienst",
        "*OU=YAZILIM* | Yazılım",
        "/.*OU=YAZILIM.*/ | Yazılım",
        "*,ou=πελατες,* | ΠΕΛΑΤΕΣ",
        "*,OU=Πελατες,O=x | ΠΕΛΑΤΕΣ",
        "*,ou=πελατεσ,* | Πελατες",
        "*,ou=\\CF\\84\\CE\\B5\\CF\\82,* | Τες",
        "*,ou=kids,* | \u212aids",
        "*,OU=Kids,O=x | \u212aids",
        "CN=a, OU=YAZILIM, O=x | Yazılım",
        "CN=a, OU=izmir, O=x | İzmir"
      })
  void exceptShutsOutByUnicodesRulesOfCase(String value, String unit) {
    assertThat(underExcept(value, "CN=a, OU=" + unit + ", O=x")).hasExactlyRoles();
    assertThat(underExcept(value, "CN=a, OU=Büro, O=x")).hasExactlyRoles("r");
  }

  @Test
  void exceptWithAnyBackslashStillSeesTheEscapes() {
    assertThat(underExcept("/.*\\\\[0-9a-f]{2}.*/", "CN=Zoë")).hasExactlyRoles();
    assertThat(underExcept("/.*\\\\[0-9a-f]{2}.*/", "CN=Zoe")).hasExactlyRoles("r");
  }

  @Test
  void exceptShutsOutWhoeverThePatternMatchesAsPlainText() {
    RoleRule notAcme = RoleRule.all(RoleRule.except(RoleRule.field("dn", "*Acme, O*")));
    PkiAuthenticator authenticator =
        ca.authenticator(
            ca.realm("staff")
                .roleRule("others", notAcme, "other")
                .roleRule("acme", RoleRule.all(RoleRule.except(notAcme)), "acme"));

    assertThat(authenticator.authenticate(ca.issue("CN=a, O=\"Acme, Oy\"").chain()))
        .hasExactlyRoles();
    assertThat(authenticator.authenticate(ca.issue("CN=a, O=Other").chain()))
        .hasExactlyRoles("other");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"CN=eve, O=Acme, Inc | is no DN", "badge=7 | unknown attribute badge"})
  void dnThatCanNeverMatchIsWarnedOf(String value, String warning) {
    assertThat(LogCapture.during(() -> authenticate(value, "CN=a"))).contains(value, warning);
  }

  @Test
  void accentApartFromItsLetterGrantsNothingAndIsWarnedOf() {
    String apart = "CN=Zoe\u0308";

    assertThat(LogCapture.during(() -> assertThat(authenticate(apart, "CN=Zoë")).hasExactlyRoles()))
        .contains("an accent as a separate character");
    assertThat(LogCapture.during(ca.realm("a").roleMapping("r: " + apart)::build))
        .contains("an accent as a separate character");
    assertThat(LogCapture.during(ca.realm("a").roleMapping("r: CN=Zoë")::build))
        .doesNotContain("accent");
  }

  @ParameterizedTest
  @ValueSource(strings = {"CN=Jo\u00a0Doe", "CN=Jo\u202fDoe"})
  void noBreakSpaceGrantsNothingToAPlainOneAndIsWarnedOf(String dn) {
    assertThat(LogCapture.during(() -> assertThat(authenticate(dn, "CN=Jo Doe")).hasExactlyRoles()))
        .contains("no-break space");
    assertThat(LogCapture.during(ca.realm("a").roleMapping("r: " + dn)::build))
        .contains("no-break space");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "*,OU=Externe\u00a0Gäste,O=x",
        "*,OU=Externe\u00a0Ga\u0308ste,O=x",
        "CN=a, OU=Externe\u00a0Gäste, O=x",
        "/.*OU=Externe\u00a0G[^,]*, O=x/"
      })
  void exceptWithANoBreakSpaceShutsOutBothSpellings(String value) {
    assertThat(underExcept(value, "CN=a, OU=Externe Gäste, O=x")).hasExactlyRoles();
    assertThat(underExcept(value, "CN=a, OU=Externe\u00a0Gäste, O=x")).hasExactlyRoles();
    assertThat(underExcept(value, "CN=a, OU=Büro, O=x")).hasExactlyRoles("r");
  }

  @Test
  void noBreakSpaceThatSpoilsADnIsNamed() {
    assertThatThrownBy(ca.realm("a").roleMapping("r: CN=Jo,\u00a0O=x")::build)
        .hasMessageContaining("is not a DN: it has a no-break space");
  }

  @Test
  void noBreakSpaceThatBoundsARangeIsLeftAsItIs() {
    assertThat(underExcept("/.*[\u00a0-ÿ].*/", "CN=Jo Doe")).hasExactlyRoles("r");
  }

  private AuthenticationResult underExcept(String value, String subject) {
    RoleRule rule = RoleRule.all(RoleRule.except(RoleRule.field("dn", value)));
    return ca.authenticator(ca.realm("a").roleRule("rule", rule, "r"))
        .authenticate(ca.issue(subject).chain());
  }

  private AuthenticationResult authenticate(String value, String subject) {
    PkiRealm.Builder realm =
        ca.realm("staff")
            .usernameSan(SanKind.DNS)
            .roleRule("rule", RoleRule.field("dn", value), "r");
    return ca.authenticator(realm).authenticate(ca.client(subject).dnsName("user").issue().chain());
  }
}
