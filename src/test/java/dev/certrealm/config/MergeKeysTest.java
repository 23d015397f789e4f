package dev.certrealm.config;

import static dev.certrealm.diagnostics.Reason.REVOKED;
import static dev.certrealm.support.Failures.onlyProblemOf;
import static dev.certrealm.support.SettingsFolder.staffRealm;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.support.SettingsFolder;
import dev.certrealm.tls.ClientAuthentication;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MergeKeysTest {
  private SettingsFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new SettingsFolder(path);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "base: &a {realms.staff.revocation.crls: ca.crl}\n<<: *a",
        "base: &a {staff.revocation.crls: ca.crl}\nrealms: {<<: *a}",
        "base: &a {revocation.crls: ca.crl}\nrealms.staff: {<<: *a}",
        "base: &a {crls: ca.crl}\nrealms.staff.revocation: {<<: *a}",
        "base: &a {crls: ca.crl}\nmore: &b {<<: *a}\nrealms.staff.revocation: {<<: *b}",
        "base: &a {realms.pki.staff.revocation.crls: ca.crl}\nxpack.security.authc: {<<: *a}",
        "<<: [{cluster.name: a}, {realms.staff.revocation.crls: ca.crl}]",
        "!!merge <<: {realms.staff.revocation.crls: ca.crl}"
      })
  void mergedCrlRevokesAtAnyLevel(String yaml) {
    revokeAlice();

    assertThat(folder.aliceUnder(yaml + "\nrealms.staff.certificate_authorities: ca.pem"))
        .isRejectedFor(REVOKED);
  }

  @Test
  void mergeKeyThatAConverterLeftInJsonOrAMapIsApplied() {
    revokeAlice();
    String json =
        """
        {"<<": {"realms.a.revocation.crls": "ca.crl"}, "realms.a.certificate_authorities": "ca.pem"}
        """;
    Map<String, ?> map =
        Map.of(
            "<<",
            Map.of("realms.a.revocation.crls", "ca.crl"),
            "realms.a.certificate_authorities",
            "ca.pem");

    assertThat(folder.aliceUnder(folder.write("a.json", json))).isRejectedFor(REVOKED);
    assertThat(folder.aliceUnder(map)).isRejectedFor(REVOKED);
  }

  @Test
  void realmsShareDefaultsThatAKeyOfNoProductHolds() {
    String yaml =
        """
        defaults: &defaults
          certificate_authorities: ca.pem
          username_rdn_name: UID
        realms:
          staff:
            <<: *defaults
        """;

    assertThat(folder.aliceUnder(yaml)).isAuthenticatedAs("a1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"staff", "realm", "d"})
  void holderThatIsMergedIntoARealmIsNotStray(String holder) {
    String yaml =
        """
        %s: &held
          certificate_authorities: [ca.pem]
          username_rdn_name: OU
        realms.staff: {<<: *held, username_rdn_name: UID}
        """;

    assertThat(folder.aliceUnder(yaml.formatted(holder))).isAuthenticatedAs("a1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "staff: &a {revocation.crls: ca.crl}",
        "staff: &a {revocation.crls: ca.crl}\nrealms.other: {<<: *a, enabled: false}",
        "staff: &a {revocation.crls: ca.crl}\napp: {<<: *a}",
        "staff: &a {order: 1}\nstaff.revocation.crls: ca.crl\nrealms.staff: {<<: *a}",
        "revocation: &a {crls: ca.crl}\nrealms.other: {revocation: {<<: *a}, enabled: false}",
        "realm.staff: &a {revocation.crls: ca.crl}\nrealms.other: {<<: *a, enabled: false}",
        "realms.other: {revocation.crls: &a ca.crl, enabled: false}\nrealm.revocation.crls: *a"
      })
  void keyThatNoMergeBringsToItsRealmIsStillStray(String yaml) {
    assertThat(folder.failureOf(yaml + "\nrealms.staff.certificate_authorities: ca.pem"))
        .hasMessageContainingAll("revocation.crls", "in no PKI realm");
  }

  @Test
  void keyOfAMergedHolderThatAParentHidesStopsTheStart() {
    String yaml =
        """
        staff: &a {certificate_authorities: ca.pem, revocation: {crls: ca.crl}}
        realms.staff: {<<: *a, revocation: {fetch: [crl]}}
        """;

    assertThat(folder.failureOf(yaml))
        .hasMessageContaining("realms.staff.revocation.crls: a merge key (<<) brings it in");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "username_rdn_name: UID\n<<: {username_rdn_name: OU}",
        "<<: {username_rdn_name: OU}\nusername_rdn_name: UID",
        "<<: [{username_rdn_name: UID}, {username_rdn_name: OU}]"
      })
  void ownKeyWinsAndThenTheEarlierSource(String lines) {
    assertThat(folder.aliceUnder(staffRealm("certificate_authorities: ca.pem", lines)))
        .isAuthenticatedAs("a1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<<: {realms: {staff: {revocation.crls: ca.crl}}}\nrealms: {staff.order: 1}",
        "realms.staff: {<<: {revocation: {crls: ca.crl}}, revocation: {}}",
        "<<: [{realms: {staff.order: 1}}, {realms: {staff.revocation.crls: [ca.crl]}}]",
        "<<: {<<: {realms: {staff.revocation.crls.0: ca.crl}}, realms: {staff.order: 1}}"
      })
  void mergedKeyThatAParentHidesStopsTheStart(String yaml) {
    assertThat(folder.failureOf(yaml + "\nrealms.staff.certificate_authorities: ca.pem"))
        .hasMessageContaining("realms.staff.revocation.crls: a merge key (<<) brings it in");
  }

  @Test
  void hiddenKeyOfAnotherProductIsPassedOver() {
    String yaml = "<<: {node: {name: a}}\nnode: {roles: b}\n";

    assertThat(folder.aliceUnder(yaml + staffRealm("certificate_authorities: ca.pem")))
        .isAuthenticated();
  }

  @Test
  void tlsLoaderMergesAboveItsPrefixAndMissesNoHiddenKey() {
    TlsLoader loader = TlsLoader.under("app.tls");
    String merge = "<<: {app: {tls.client_authentication: required}}\n";

    assertThat(loader.load(folder.write("a.yml", merge)).orElseThrow().clientAuthentication())
        .isEqualTo(ClientAuthentication.REQUIRED);
    assertThat(
            onlyProblemOf(() -> loader.load(folder.write("b.yml", merge + "app: {port: 1}")))
                .setting())
        .isEqualTo("app.tls.client_authentication");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "<<: defaults | something other than a map",
        "<<.realms.staff.revocation.scope: leaf | holds realms.staff.revocation.scope",
        "xpack: [{security.http.ssl.client_authentication: required}] | inside a list",
        "realms.staff.<<.order: 1 | only as a key of its own"
      })
  void keyThatCannotBeMergedStopsTheStart(String line, String fact) {
    assertThat(folder.failureOf(line + "\nrealms.staff.certificate_authorities: ca.pem"))
        .hasMessageContaining(fact);
  }

  @Test
  void roleFileMergesItsRoles() {
    folder.write(
        "role_mapping.yml",
        """
        shared: &shared
          reader: ["CN=alice, UID=a1, OU=Research"]
          admin: ["CN=alice, UID=a1, OU=Research"]
        <<: *shared
        admin: ["CN=bob"]
        """);

    assertThat(folder.aliceUnder(staffRealm("certificate_authorities: ca.pem")))
        .hasExactlyRoles("reader");
  }

  private void revokeAlice() {
    folder.ca().revoke(folder.alice());
    folder.ca().crl().write(folder.resolve("ca.crl"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"crls.0: first.crl", "crls: [first.crl]"})
  void mergedItemOfAListThatIsSetAgainByItemsIsNotLost(String merged) {
    String yaml =
        """
        defaults: &d {revocation: {%s}}
        realms.staff: {<<: *d, certificate_authorities: ca.pem, revocation: {crls.1: second.crl}}
        """;

    assertThat(folder.failureOf(yaml.formatted(merged)))
        .hasMessageContaining("crls.0")
        .hasMessageContaining("hides it");
  }
}
