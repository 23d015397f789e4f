package dev.certrealm.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.support.LogCapture;
import dev.certrealm.support.SettingsFolder;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Slips that would otherwise lift a restriction, or make a realm that trusts the TLS layer. */
class MisplacedKeysTest {
  private static final String STAFF = SettingsFolder.staffRealm("certificate_authorities: ca.pem");

  private SettingsFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path temp) {
    folder = new SettingsFolder(temp);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          '  delegation.enabled: true'                                       | no realm's name
          '  Staff.username_rdn_name: UID'                                   | letter case
          'staff.extended_key_usage: smartcardLogon'                         | in no PKI realm
          'xpack.security.authc.realms.PKI.staff.enabled: false'             | in no PKI realm
          'xpack.security.authc.realms.staff.ssl.certificate_authorities: a' | in no PKI realm
          'revocation.crl: ca.crl'                                           | revocation.crls
          '\u00a0\u00a0\u00a0\u00a0extended_key_usage: smartcardLogon'       | no-break space
          """)
  void slipStopsTheStart(String line, String fault) {
    assertThat(folder.failureOf(STAFF + line))
        .hasMessageContainingAll("1 problem", "line 4", fault);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "truststore: {path: t.p12, password: hun,SECRET}",
        "truststore.path: t.p12\ntruststore.password: ab${SECRET}"
      })
  void partOfAPasswordThatIsReadAsSyntaxIsNotQuoted(String lines) {
    assertThat(folder.failureOf(SettingsFolder.staffRealm(lines)))
        .hasMessageNotContaining("SECRET");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          client_authentication: required               | ssl.NAME.client_authentication
          <<: {client_authentication: required}         | ssl.NAME.client_authentication
          http.client_authentication: required          | ssl.NAME.client_authentication
          xpack.security.client_authentication: required | ssl.NAME.client_authentication
          xpack.security.http.client_authentication: none | ssl.NAME.client_authentication
          trust_restrictions: {path: names.yml}         | ssl.NAME.trust_restrictions
          supported_protocols: [TLSv1.3]                | ssl.NAME.supported_protocols
          xpack.security.http.cipher_suites: [a]        | ssl.NAME.cipher_suites
          crls: ca.crl                                  | realms.NAME.revocation.crls
          trusted_roles: [edge]                         | proxy.trusted_roles
          trusted_addresses.0: 10.0.0.1                 | proxy.trusted_addresses
          allowed_roles: [oncall]                       | delegation.allowed_roles
          operator.roles: [oncall]                      | operator.allowed_roles
          operators.allowed_roles: [oncall]             | operator.allowed_roles
          operator: allowed_roles:oncall                | operator.allowed_roles
          """)
  void restrictionThatMayBeAnotherProductsKeyLoadsWithAWarning(String line, String home) {
    assertThat(LogCapture.during(() -> folder.aliceUnder(STAFF + line)))
        .containsSubsequence("WARN", "line 4", "is not a certrealm setting", home);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "xpack.security.http.client_authentication: required",
        "xpack.security.transport: {trust_restrictions.path: names.yml}"
      })
  void restrictionOnPeersBesideElasticsearchsSslKeyStopsTheStart(String line) {
    assertThat(folder.failureOf(STAFF + line))
        .hasMessageContainingAll("1 problem", "line 4", "in no TLS context");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "app.tls.client_authentication: required",
        "admin.allowed_roles: [a]",
        "operator: {name: Acme, allow_enrollment: true}",
        "xpack.http.ssl.verification_mode: full",
        "xpack.security.http.filter.enabled: true",
        "http: &a {client_authentication: none}\nssl.http: {<<: *a}"
      })
  void keyOfAnotherProductOrOfAMergedHolderGetsNoWarning(String lines) {
    assertThat(LogCapture.during(() -> folder.aliceUnder(STAFF + lines))).doesNotContain("WARN");
  }

  @Test
  void strayKeyIsNotTakenForAHolderBecauseARealmHasTheSameValue() {
    String realms = "{a: {certificate_authorities: ca.pem, username_rdn_name: UID}}";

    assertThat(folder.failureOf("{realms: " + realms + ", realm: {username_rdn_name: UID}}"))
        .hasMessageContaining("realm.username_rdn_name");
  }

  @Test
  void textPastedFromAPageIsToldAsSuch() {
    assertThat(folder.failureOf("```yaml\n" + STAFF + "```")).hasMessageContaining("Markdown");
    assertThat(folder.failureOf(STAFF + "    order:\u00a01\n    enabled: true"))
        .hasMessageContaining("line 4 has a no-break space");
  }

  @Test
  void pathThatAPropertiesFileHasChangedSaysHow() {
    String key = "realms.staff.certificate_authorities=";

    assertThat(folder.onlyProblemOf(folder.write("a.properties", key + "\"ca.pem\"")).message())
        .contains("quotes");
    assertThat(
            folder
                .onlyProblemOf(folder.write("b.properties", key + "certs\\root.pem"))
                .advice()
                .orElseThrow())
        .contains("backslashes");
  }

  @Test
  void keyThatANoBreakSpaceMakesItsParentsValueIsNotLostInSilence() {
    String ours = "xpack.security:\n  http.ssl.client_authentication:\u00a0required";
    String others = "cluster:\n  name:\u00a0 blue";

    assertThat(folder.failureOf(STAFF + ours)).hasMessageContainingAll("line 4", "no-break space");
    assertThat(LogCapture.during(() -> folder.aliceUnder(STAFF + others)))
        .containsSubsequence("WARN", "'cluster'", "no-break space");
  }
}
