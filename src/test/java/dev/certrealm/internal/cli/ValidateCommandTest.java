package dev.certrealm.internal.cli;

import static dev.certrealm.support.SettingsFolder.NOW;
import static dev.certrealm.support.SettingsFolder.staffRealm;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.support.LogCapture;
import dev.certrealm.support.Pem;
import dev.certrealm.support.ScriptedServer;
import dev.certrealm.support.SettingsFolder;
import java.nio.file.Path;
import java.util.function.Function;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ValidateCommandTest {
  @AutoClose private final LogCapture log = LogCapture.start();
  private SettingsFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new SettingsFolder(path);
  }

  @Test
  void goodSettingsListEachRealmsCertificatesWithTheirExpiry() {
    folder.alice().writePem(folder.resolve("alice.pem"));
    folder.ca().intermediate("CN=Old CA").expired().issue().writePem(folder.resolve("old.pem"));

    Run run =
        validate(
            """
            realms:
              staff: {certificate_authorities: ca.pem, intermediates: old.pem}
              admins: {pinned_certificates: alice.pem}
              open: {username_san: email}
            """);

    assertThat(run.status()).isZero();
    assertThat(run.out())
        .containsSubsequence("realm staff\n", "anchor", "CN=Staff CA", "ca.pem expires at 2050-")
        .containsSubsequence("intermediate", "CN=Old CA", "old.pem expired at 2030-05-31T12:00:00Z")
        .containsSubsequence("realm admins\n", "pinned", "CN=alice", "expires at 2031-06-01")
        .containsSubsequence("realm open\n", "relies on the TLS layer")
        .endsWith("The settings are valid.\n");
    assertThat(log.text()).containsSubsequence("WARN", "CN=Old CA", "expired at");
  }

  @Test
  void badSettingsPrintEveryProblemAndNoList() {
    Run run = validate(staffRealm("certificate_authorities: absent.pem", "order: first"));

    run.assertMistake("2 problems in", "there is no such file (line 3)", "whole number (line 4)");
    assertThat(run.out()).isEmpty();
  }

  @Test
  void problemWithAnExceptionBehindItPrintsNoTrace() {
    folder.write("ca.pem", Pem.block("CERTIFICATE", new byte[] {1, 2, 3}));

    validate(staffRealm("certificate_authorities: ca.pem")).assertMistake("is damaged");
  }

  @Test
  void missingSettingsFileIsAMistake() {
    Run.of("validate", "--config", folder.resolve("absent.yml"))
        .assertMistake("absent.yml", "there is no such file");
  }

  private Run validate(String yaml) {
    Path file = folder.write("certrealm.yml", yaml);
    return Run.of("validate", "--config", file, "--at", NOW);
  }

  @Test
  @Tag("sockets")
  void crlAtAnAddressCountsAndSoDoesAnAddressThatGivesNone() {
    try (ScriptedServer server = new ScriptedServer()) {
      Path file =
          folder.write(
              "certrealm.yml",
              SettingsFolder.staffRealm(
                  "certificate_authorities: ca.pem",
                  "revocation: {timeout: 1m, crls: '" + server.url() + "'}"));
      Function<String, Run> within =
          time ->
              Run.of(
                  "validate", "--config", file, "--at", SettingsFolder.NOW, "--fail-within", time);
      server.serves(
          folder
              .ca()
              .crl()
              .validity(SettingsFolder.NOW, SettingsFolder.NOW.plusSeconds(7200))
              .encode());
      assertThat(within.apply("1h").status()).isZero();
      assertThat(within.apply("3h").status()).isOne();

      server.fails(404);
      Run run = within.apply("1h");
      assertThat(run.status()).isOne();
      assertThat(run.out()).contains(server.url(), "404");
    }
  }
}
