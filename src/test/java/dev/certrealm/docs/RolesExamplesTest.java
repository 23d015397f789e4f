package dev.certrealm.docs;

import static dev.certrealm.roles.RoleRule.all;
import static dev.certrealm.roles.RoleRule.except;
import static dev.certrealm.roles.RoleRule.field;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.roles.UserProfile;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RolesExamplesTest {
  @Test
  void rulesAndMapperInJava() {
    TestCa ca = TestCa.create(TestClock.at(SettingsFolder.NOW));
    PkiRealm.Builder staff =
        ca.realm("staff")
            .roleRule(
                "engineers",
                all(field("dn", "*,OU=Engineering,O=Example"), except(field("username", "test-*"))),
                "staff")
            .roleMapper(user -> user.principal().equals("alice") ? Set.of("owner") : Set.of());

    PkiAuthenticator authenticator = ca.authenticator(staff);

    assertThat(authenticator.authenticate(ca.issue("CN=alice, OU=Engineering, O=Example").chain()))
        .hasExactlyRoles("owner", "staff");
    assertThat(authenticator.authenticate(ca.issue("CN=test-1, OU=Engineering, O=Example").chain()))
        .hasExactlyRoles();
  }

  @Test
  void lookUp(@TempDir Path temp) {
    SettingsFolder folder = new SettingsFolder(temp);
    Map<String, Set<String>> rolesByUser = Map.of("alice", Set.of("ops"));
    PkiConfig.Loader loader =
        PkiConfig.loader()
            .userLookup(
                "directory",
                name ->
                    Optional.ofNullable(rolesByUser.get(name))
                        .map(roles -> UserProfile.ofRoles(roles).withEmail(name + "@example.org")));
    String yaml =
        SettingsFolder.staffRealm(
            "certificate_authorities: ca.pem", "authorization_realms: directory");

    try (PkiConfig config =
        loader.clock(folder.clock()).load(folder.write("certrealm.yml", yaml))) {
      Authenticated alice =
          (Authenticated) config.authenticator().authenticate(folder.alice().chain());

      assertThat(alice).hasExactlyRoles("ops");
      assertThat(alice.email()).contains("alice@example.org");
    }
  }
}
