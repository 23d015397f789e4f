package dev.certrealm.internal.roles;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.internal.realm.Realm;
import dev.certrealm.testing.TestCa;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SharedFilesTest {
  private static final String RULE =
      "{\"enabled\": true, \"roles\": \"ruled\", \"rules\": {\"field\": {\"realm.name\": \"b\"}}}";

  private final TestCa ca = TestCa.create();

  @TempDir private Path folder;

  private static RoleTable tableOf(PkiRealm realm) {
    return Realm.of(realm).roles().table().get();
  }

  @Test
  void realmsHoldOneCopyOfAFileAndApplyItEachUnderItsOwnName() throws IOException {
    Path dns = Files.writeString(folder.resolve("dns.yml"), "listed: CN=alice");
    Path rules = Files.writeString(folder.resolve("rules.json"), RULE);
    PkiRealm a = ca.realm("a").roleMappingFile(dns).roleRulesFile(rules).build();
    PkiRealm b = ca.realm("b").roleMappingFile(dns).roleRulesFile(rules).build();

    assertThat(tableOf(a).dnFile()).isSameAs(tableOf(b).dnFile());
    assertThat(tableOf(a).rules().get(1)).isSameAs(tableOf(b).rules().get(1));
    assertThat(authenticator(a).authenticate(ca.issue("CN=alice").chain()))
        .hasExactlyRoles("listed");
    assertThat(authenticator(b).authenticate(ca.issue("CN=alice").chain()))
        .hasExactlyRoles("listed", "ruled");
  }

  @Test
  void realmThatReadsAChangedFileGetsTheChangeAndAnotherKeepsItsOwnUntilItReloads()
      throws IOException {
    Path dns = Files.writeString(folder.resolve("dns.yml"), "admin: CN=alice");
    PkiAuthenticator earlier = authenticator(ca.realm("a").roleMappingFile(dns).build());
    Files.writeString(dns, "guest: CN=alice");
    PkiAuthenticator later = authenticator(ca.realm("b").roleMappingFile(dns).build());

    assertThat(later.authenticate(ca.issue("CN=alice").chain())).hasExactlyRoles("guest");
    assertThat(earlier.authenticate(ca.issue("CN=alice").chain())).hasExactlyRoles("admin");
    assertThat(earlier.reload()).isEmpty();
    assertThat(earlier.authenticate(ca.issue("CN=alice").chain())).hasExactlyRoles("guest");
  }

  @Test
  void faultyFileStopsEachRealmThatNamesIt() throws IOException {
    Path dns = Files.writeString(folder.resolve("dns.yml"), "admin: [CN=alice, no name]");

    for (String name : new String[] {"a", "b"}) {
      assertThatThrownBy(() -> ca.realm(name).roleMappingFile(dns).build())
          .isInstanceOf(ConfigurationException.class)
          .hasMessageContaining("is not a DN");
    }
  }

  private static PkiAuthenticator authenticator(PkiRealm realm) {
    return PkiAuthenticator.builder().realm(realm).build();
  }
}
