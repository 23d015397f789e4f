package dev.certrealm.config;

import static dev.certrealm.support.SettingsFolder.staffRealm;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.certrealm.diagnostics.Problem;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.support.RunningServer;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.tls.ClientAuthentication;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ContextSettingsTest {
  private SettingsFolder folder;
  private String https;

  @BeforeEach
  void makeFolder(@TempDir Path temp) {
    folder = new SettingsFolder(temp);
    https = RunningServer.httpsSettings(folder);
  }

  @Test
  void elasticsearchsContextsLoadWithTheirOwnDefaults() {
    String yaml =
        """
        cluster.name: logs
        xpack.security.http.ssl: {enabled: true, certificate: server.pem, key: server.key}
        xpack.security.transport.ssl: {certificate: server.pem, key: server.key, certificate_authorities: ca.pem}
        xpack.security.authc.realms.ldap.corp.ssl.certificate_authorities: absent.pem
        xpack.security.authc.realms.pki.staff.order: 0
        """;
    try (PkiConfig config = folder.load(yaml)) {
      assertThat(config.tls("http").clientAuthentication()).isEqualTo(ClientAuthentication.NONE);
      assertThat(config.tls("transport").clientAuthentication())
          .isEqualTo(ClientAuthentication.REQUIRED);
      assertThat(config.authenticator().authenticate(folder.alice().chain()))
          .isRejectedFor(Reason.UNTRUSTED_ISSUER);
    }
  }

  @Test
  void contextsAloneLoadAndSayWhatIsAbsent() {
    try (PkiConfig config = folder.load(https + "ssl.off.enabled: false")) {
      assertThat(config.tls("http").files()).hasSize(3);
      assertThatThrownBy(config::authenticator).hasMessageContaining("no enabled PKI realm");
      assertThatThrownBy(() -> config.tls("off")).hasMessageContainingAll("ssl.off", "[http]");
    }
  }

  @Test
  void realmWithNoTrustNeedsEachAskingContextToVerifyAgainstNamedAnchors() {
    String noAnchors = https.replace("  certificate_authorities: ca.pem\n", "");

    assertThat(folder.onlyProblemOf(staffRealm("order: 0") + noAnchors).toString())
        .contains("ssl.http.certificate_authorities", "'staff'");
    assertThat(
            folder
                .onlyProblemOf(staffRealm("order: 0") + https + "  verification_mode: none")
                .toString())
        .contains("ssl.http.verification_mode", "'staff'");
    assertThat(folder.aliceUnder(staffRealm("certificate_authorities: ca.pem") + noAnchors))
        .isAuthenticated();
  }

  @Test
  void problemsOfEveryKindComeInOneReport() {
    String yaml =
        staffRealm("certificate_authorities: absent.pem")
            + "xpack.security.http.ssl.keystore.pth: a\n"
            + "ssl.certificate: b\n"
            + "token.timeout: 2h\n"
            + "reload.interval: 0\n"
            + "proxy.header: c";

    assertThat(folder.failureOf(yaml).problems())
        .extracting(Problem::setting)
        .containsExactly(
            "realms.staff.certificate_authorities",
            "xpack.security.http.ssl.keystore.pth",
            "ssl.certificate",
            "token.timeout",
            "reload.interval",
            "proxy.format");
  }
}
