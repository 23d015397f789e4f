package dev.certrealm.config;

import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.diagnostics.Reason.REVOKED;
import static dev.certrealm.support.SettingsFolder.staffRealm;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.diagnostics.Problem;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestResponder;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The keys below a realm's {@code revocation}. */
class RevocationSettingsTest {
  private SettingsFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path empty) {
    folder = new SettingsFolder(empty);
  }

  private static String realm(String... lines) {
    return staffRealm("certificate_authorities: ca.pem", String.join("\n", lines));
  }

  @Test
  void crlsOnUnknownAndScopeTakeEffect() {
    TestCa issuing = folder.ca().intermediate("CN=Issuing CA").issue();
    issuing.crl().write(folder.resolve("crls/issuing.crl"));
    String crls = "revocation.crls: crls";
    assertThat(folder.aliceUnder(realm(crls))).isRejectedFor(REVOCATION_UNKNOWN);
    assertThat(folder.aliceUnder(realm(crls, "revocation.on_unknown: allow"))).isAuthenticated();
    try (PkiConfig config = folder.load(realm(crls, "revocation.scope: leaf"))) {
      assertThat(config.authenticator().authenticate(issuing.issue("CN=bob").chain()))
          .isAuthenticated();
    }
  }

  @Test
  void responderIsAskedUntilTheSettingsAreClosed() {
    try (TestResponder responder = folder.ca().startResponder()) {
      folder.ca().revoke(folder.alice());
      PkiConfig config =
          folder.load(
              realm(
                  "revocation.fetch: crl, OCSP",
                  "revocation.ocsp_responder: " + responder.ocspUrl()));
      assertThat(config.authenticator().authenticate(folder.alice().chain()))
          .isRejectedFor(REVOKED);
      config.close();
      assertThat(config.authenticator().authenticate(folder.ca().issue("CN=bob").chain()))
          .hasMessageContaining("closed");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "crls: ca.pem | crls | holds no CRL",
        "crls: [] | crls | empty",
        "fetch: [] | fetch | empty",
        "fetch: ldap | fetch | unknown source",
        "on_unknown: allow | on_unknown | revocation is off",
        "fetch: crl;scope: all | scope | is not allowed",
        "fetch: crl;ocsp_responder: http://127.0.0.1/ | ocsp_responder | does not list ocsp",
        "fetch: oscp;ocsp_responder: http://127.0.0.1/ | fetch | unknown source",
        "fetch: ocsp;ocsp_responder: http://me:hunter2@127.0.0.1/ | ocsp_responder | no user"
      })
  void mistakeIsReportedUnderItsKeyAndLine(String lines, String key, String fact) {
    Problem problem =
        folder.onlyProblemOf(realm("revocation." + lines.replace(";", "\nrevocation.")));
    assertThat(problem.setting()).isEqualTo("realms.staff.revocation." + key);
    assertThat(problem.message()).contains(fact).doesNotContain("hunter2");
    assertThat(problem.line()).isPresent();
  }

  @Test
  void realmWithoutTrustOfItsOwnCannotCheckRevocation() {
    assertThat(folder.onlyProblemOf(staffRealm("revocation.fetch: ocsp")).message())
        .contains("trust of its own");
  }
}
