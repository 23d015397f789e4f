package dev.certrealm.internal.roles;

import static dev.certrealm.support.Failures.onlyProblemOf;
import static dev.certrealm.support.SettingsFolder.staffRealm;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.delegation.Delegation;
import dev.certrealm.delegation.Delegator;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.roles.RoleRule;
import dev.certrealm.roles.UserProfile;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GroupsTest {
  private final TestCa ca = TestCa.create(TestClock.create());
  private final PkiRealm.Builder realm = ca.realm("staff").groupsRdnName("O");

  @ParameterizedTest
  @ValueSource(strings = {"O", "o", "2.5.4.10"})
  void eachValueOfTheAttributeIsAGroupAndNoRole(String attribute) {
    realm.groupsRdnName(attribute);

    Authenticated user = logIn("CN=pat, O=system:masters, OU=x, O=Dev\\, Ops + O=b, O=b");

    assertThat(user.groups()).containsExactly("Dev, Ops", "b", "system:masters");
    assertThat(user.roles()).isEmpty();
  }

  @Test
  void realmWithoutTheSettingHasNoGroups() {
    PkiAuthenticator plain = ca.authenticator(ca.realm("plain").unmappedGroupsAsRoles(true));

    Authenticated user = (Authenticated) plain.authenticate(ca.issue("CN=pat, O=dev").chain());

    assertThat(user.groups()).isEmpty();
    assertThat(user.roles()).isEmpty();
  }

  @Test
  void unknownAttributeStopsTheStart() {
    assertThat(onlyProblemOf(realm.groupsRdnName("team")::build).toString())
        .contains("groups_rdn_name", "'team' is not a known attribute name");
  }

  @ParameterizedTest
  @CsvSource({
    "Harbour, true",
    "hARBOUR, true",
    "harb*, true",
    "hARb*, true",
    "/harb.*/, true",
    "/hARb.*/, false",
    "Harb, false",
    "x, false"
  })
  void ruleMatchesAnyGroupInAnyCase(String value, boolean matches) {
    realm.roleRule("rule", RoleRule.field("groups", value), "pilot");

    assertThat(logIn("CN=pat, O=Dock, O=Harbour, OU=x").roles().contains("pilot"))
        .isEqualTo(matches);
  }

  @ParameterizedTest
  @CsvSource({
    "Contract*, contractors, true",
    "Contract*, CONTRACTORS, true",
    "Πελατες, ΠΕΛΑΤΕΣ, false",
    "*τες, ΠΕΛΑΤΕΣ, false",
    "Au?en*, außendienst, true",
    "Aussen*, Außendienst, false",
    "/AUSSEN.*/, Außendienst, false",
    "YAZILIM, Yazılım, false"
  })
  void exceptIgnoresCaseAtLeastAsAGrantDoes(String value, String group, boolean grants) {
    RoleRule member = RoleRule.field("groups", value);
    realm.roleRule("in", member, "member");
    realm.roleRule("out", RoleRule.all(RoleRule.except(member)), "other");

    assertThat(logIn("CN=pat, O=" + group).roles())
        .containsExactlyElementsOf(grants ? List.of("member") : List.of());
    assertThat(logIn("CN=pat, O=Dock").roles()).containsExactly("other");
  }

  @Test
  void mapperSeesTheGroupsAndALookUpKeepsThem() {
    realm.roleMapper(user -> List.of("in-" + String.join("-", user.groups())));
    assertThat(logIn("CN=pat, O=b, O=a").roles()).containsExactly("in-a-b");

    realm.userLookup(
        "directory",
        name -> Optional.of(UserProfile.ofRoles(List.of()).withMetadata(Map.of("desk", 4))));
    assertThat(logIn("CN=pat, O=b, O=a").groups()).containsExactly("a", "b");
  }

  @Test
  void settingsGiveGroupsAsRoles(@TempDir Path path) {
    String yaml =
        staffRealm(
            "certificate_authorities: ca.pem",
            "groups_rdn_name: OU",
            "unmapped_groups_as_roles: true");

    assertThat(new SettingsFolder(path).aliceUnder(yaml)).hasExactlyRoles("Research");
  }

  @Test
  void roleThatIsOnlyAGroupsNameCannotDelegate() {
    realm.allowDelegation(true).unmappedGroupsAsRoles(true);
    assertThat(delegateAsSuperuser()).isRejectedFor(Reason.DELEGATION_DENIED);

    realm.roleRule("trusted", RoleRule.field("groups", "superuser"), "superuser");
    assertThat(delegateAsSuperuser()).isAuthenticatedAs("alice");
  }

  @Test
  void groupsNameThatATemplatePassesOnCannotDelegate() {
    realm
        .allowDelegation(true)
        .roleRules(
            """
            {"enabled": true, "rules": {"all": []}, "role_templates": [
              {"template": {"source": "{{#toJson}}groups{{/toJson}}"}, "format": "json"}]}
            """);

    assertThat(delegateAsSuperuser()).isRejectedFor(Reason.DELEGATION_DENIED);
  }

  private AuthenticationResult delegateAsSuperuser() {
    Authenticated caller = logIn("CN=eve, O=superuser");
    assertThat(caller.roles()).containsExactly("superuser");
    return Delegation.builder(ca.authenticator(realm))
        .build()
        .authenticate(Delegator.of(caller), ca.issue("CN=alice").chain());
  }

  private Authenticated logIn(String subject) {
    return (Authenticated) ca.authenticator(realm).authenticate(ca.issue(subject).chain());
  }
}
