package dev.certrealm.internal.cli;

import static dev.certrealm.support.SettingsFolder.NOW;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckWithCaTest {
  private SettingsFolder folder;
  private Path ca;
  private Path alice;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new SettingsFolder(path);
    ca = folder.resolve("ca.pem");
    alice = folder.alice().writePem(folder.resolve("alice.pem"));
  }

  @Test
  void clientOfTheCaIsAuthenticatedWithNoSettingsFile() {
    Run run = Run.of("check", "--ca", ca, "--at", NOW, "--json", alice);

    assertThat(run.status()).isZero();
    assertThat(run.json()).containsEntry("principal", "alice").containsEntry("realm", "ca");
  }

  @Test
  void clientIsRejectedUntilItsCaIsOneOfThoseGiven() {
    Path other = TestCa.root("CN=Other", folder.clock()).issue().writePem(folder.resolve("o.pem"));

    Run run = Run.of("check", "--ca", other, "--at", NOW, alice, ca);

    assertThat(run.status()).isOne();
    assertThat(run.out()).startsWith("rejected: UNTRUSTED_ISSUER");
    assertThat(Run.of("check", "--ca", other, "--ca", ca, "--at", NOW, alice).status()).isZero();
  }

  @Test
  void clientIsJudgedAtTheGivenTime() {
    assertThat(Run.of("check", "--ca", ca, "--at", "2032-01-01", alice).out())
        .startsWith("rejected: EXPIRED");
  }

  @Test
  void badCaFileIsNamedByTheOptionAndNotByASetting() {
    Run run = Run.of("check", "--ca", folder.resolve("absent.pem"), alice);

    run.assertMistake("--ca: cannot open", "absent.pem", "there is no such file");
    assertThat(run.err()).doesNotContain("certificate_authorities");
  }
}
