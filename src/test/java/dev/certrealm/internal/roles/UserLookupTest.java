package dev.certrealm.internal.roles;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.roles.RoleRule;
import dev.certrealm.roles.UserLookup;
import dev.certrealm.roles.UserProfile;
import dev.certrealm.support.LogCapture;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.io.IOException;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UserLookupTest {
  private static final UserLookup NOBODY = name -> Optional.empty();
  private static final UserLookup EVERYBODY =
      name -> Optional.of(UserProfile.ofRoles(Set.of("found")));

  private final TestCa ca = TestCa.create(TestClock.at(SettingsFolder.NOW));
  private final List<X509Certificate> alice = ca.issue("CN=alice").chain();

  @Test
  void firstLookUpThatKnowsTheUserGivesTheWholeUser() {
    UserProfile profile =
        UserProfile.ofRoles(Set.of("ops"))
            .withFullName("Alice A.")
            .withEmail("a@example.org")
            .withMetadata(
                Map.of("floor", 3, "pki_dn", "CN=root", "pki_delegated_by_user", "kibana"));
    PkiRealm.Builder realm =
        ca.realm("staff")
            .roleRule("unused", RoleRule.all(), "mapped")
            .anonymousRoles("guest")
            .userLookup("first", NOBODY)
            .userLookup("second", name -> Optional.of(profile))
            .userLookup("third", EVERYBODY);

    Authenticated user = (Authenticated) ca.authenticator(realm).authenticate(alice);

    assertThat(user)
        .hasExactlyRoles("guest", "ops")
        .hasMetadata("floor", 3)
        .hasMetadata("pki_dn", "CN=alice")
        .doesNotHaveMetadata("pki_delegated_by_user");
    assertThat(user.fullName()).contains("Alice A.");
    assertThat(user.email()).contains("a@example.org");
  }

  @Test
  void userWhomNobodyKnowsIsRefusedAndPassesToTheNextRealm() {
    PkiRealm.Builder realm = ca.realm("staff").userLookup("ldap", NOBODY);

    assertThat(ca.authenticator(realm).authenticate(alice))
        .isRejectedFor(Reason.UNKNOWN_USER)
        .hasMessageContaining("'alice'")
        .hasMessageContaining("ldap");
    assertThat(ca.authenticator(realm, ca.realm("guests")).authenticate(alice)).hasRealm("guests");
  }

  @Test
  void lookUpThatThrowsRejectsAndIsAskedAgain() {
    AtomicBoolean isDown = new AtomicBoolean(true);
    UserLookup flaky =
        name -> {
          if (isDown.get()) {
            throw new IOException("refused at ldap://a:hunter2@host with password=hunter2");
          }
          return EVERYBODY.find(name);
        };
    PkiAuthenticator authenticator =
        ca.authenticator(
            ca.realm("staff").userLookup("ldap", flaky).userLookup("spare", EVERYBODY),
            ca.realm("guests"));

    assertThat(LogCapture.during(() -> authenticator.authenticate(alice)))
        .contains("IOException: refused")
        .doesNotContain("hunter2");
    Rejected rejected = (Rejected) authenticator.authenticate(alice);
    assertThat(rejected).isRejectedFor(Reason.UNKNOWN_USER);
    assertThat(rejected.message()).contains("'ldap'", "IOException").doesNotContain("hunter2");

    isDown.set(false);
    assertThat(authenticator.authenticate(alice)).hasExactlyRoles("found");
    isDown.set(true);
    assertThat(authenticator.authenticate(alice)).isRejectedFor(Reason.UNKNOWN_USER);
  }

  @Test
  void mapperThatThrowsOrReturnsNullRejects() {
    assertThat(ca.authenticator(ca.realm("staff").roleMapper(user -> null)).authenticate(alice))
        .isRejectedFor(Reason.UNKNOWN_USER)
        .hasMessageContaining("role mapper");
  }

  @Test
  void changeInAMapperShowsAtTheNextLogIn() {
    List<String> roles = new ArrayList<>(List.of("admin"));
    PkiAuthenticator authenticator = ca.authenticator(ca.realm("staff").roleMapper(user -> roles));
    assertThat(authenticator.authenticate(alice)).hasExactlyRoles("admin");

    roles.clear();

    assertThat(authenticator.authenticate(alice)).hasExactlyRoles();
  }

  @Test
  void lookUpThatTheApplicationLacksStopsTheStart(@TempDir Path temp) {
    SettingsFolder folder = new SettingsFolder(temp);
    folder.loader().userLookup("ldap", EVERYBODY);
    String yaml =
        SettingsFolder.staffRealm(
            "certificate_authorities: ca.pem", "authorization_realms: [lpad]");

    assertThat(folder.onlyProblemOf(yaml).toString())
        .contains("authorization_realms", "'lpad'", "[ldap]");
  }
}
