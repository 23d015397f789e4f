package dev.certrealm.internal.cli;

import static dev.certrealm.support.SettingsFolder.NOW;
import static dev.certrealm.support.SettingsFolder.staffRealm;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.support.LogCapture;
import dev.certrealm.support.SettingsFolder;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ValidateCrlsTest {
  @AutoClose private final LogCapture log = LogCapture.start();

  @Test
  void eachCrlIsListedWithItsFileIssuerAndNextUpdate(@TempDir Path path) {
    SettingsFolder folder = new SettingsFolder(path);
    folder.ca().crl().write(folder.resolve("crls/a.crl"));
    folder
        .ca()
        .crl()
        .deltaOf(1)
        .validity(NOW.minusSeconds(120), NOW.minusSeconds(60))
        .write(folder.resolve("crls/b.crl"));
    Path settings =
        folder.write(
            "certrealm.yml",
            staffRealm("certificate_authorities: ca.pem", "revocation.crls: crls"));

    Run run = Run.of("validate", "--config", settings, "--at", NOW);

    assertThat(run.status()).isZero();
    assertThat(run.out())
        .containsSubsequence("  crl ", "CN=Staff CA", "a.crl has its next update at 2030-06-08T12")
        .containsSubsequence("  delta crl ", "CN=Staff CA", "b.crl has been stale since");
    assertThat(log.text())
        .containsSubsequence("WARN", "b.crl has been stale")
        .doesNotContain("a.crl");
  }
}
