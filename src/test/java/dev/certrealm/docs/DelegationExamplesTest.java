package dev.certrealm.docs;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.delegation.AccessToken;
import dev.certrealm.delegation.Delegation;
import dev.certrealm.delegation.Delegator;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.support.SettingsFolder;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DelegationExamplesTest {
  @Test
  void delegationInJava(@TempDir Path temp) {
    SettingsFolder folder = new SettingsFolder(temp);
    List<X509Certificate> chain = folder.alice().chain();
    try (PkiConfig config =
        folder.load(
            SettingsFolder.staffRealm(
                "certificate_authorities: ca.pem", "delegation.enabled: true"))) {
      Delegation delegation = config.delegation();
      Delegator kibana = Delegator.of("kibana", "passwords", Set.of("kibana_system"));

      AuthenticationResult once = delegation.authenticate(kibana, chain);

      AccessToken token = delegation.issueToken(kibana, chain).token().orElseThrow();
      AuthenticationResult later = delegation.authenticateToken(token.value());
      delegation.endTokensOf("alice", "staff");

      assertThat(once).isAuthenticatedAs("alice");
      assertThat(later).isAuthenticatedAs("alice");
      assertThat(delegation.authenticateToken(token.value())).isRejectedFor(Reason.INVALID_TOKEN);
    }
  }
}
