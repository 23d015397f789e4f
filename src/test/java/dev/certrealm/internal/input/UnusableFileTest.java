package dev.certrealm.internal.input;

import static dev.certrealm.support.SettingsFolder.staffRealm;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.certrealm.diagnostics.Problem;
import dev.certrealm.support.Pem;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.x509.Certificates;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.util.Arrays;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every place that takes a file tells the same causes apart. */
class UnusableFileTest {
  private static final int LIMIT = 16 * 1024 * 1024;

  private SettingsFolder folder;
  private Path file;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new SettingsFolder(path);
    file = folder.resolve("given");
  }

  @Test
  void missingFileIsCalledMissing() {
    assertRefusedEverywhere(IOException.class, "there is no such file");
  }

  @Test
  void missingRelativeFileShowsWhereItWasLookedFor() {
    Path relative = Path.of("no-such-folder", "ca.pem");

    assertThatThrownBy(() -> Certificates.read(relative))
        .hasMessageContaining(relative.toAbsolutePath().toString());
  }

  @Test
  void folderIsCalledAFolder() throws IOException {
    Files.createDirectory(file);

    assertRefusedEverywhere(IOException.class, "it is a folder");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void danglingLinkIsCalledALink() throws IOException {
    Files.createSymbolicLink(file, folder.resolve("gone"));

    assertRefusedEverywhere(IOException.class, "it is a link that leads nowhere");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void fileWithoutReadPermissionIsCalledDenied() throws IOException {
    Files.setPosixFilePermissions(folder.ca().writePem(file), Set.of());
    assumeFalse(Files.isReadable(file), "root reads every file");

    assertRefusedEverywhere(IOException.class, "permission to read it is denied");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " \r\n", "\ufeff"})
  void fileWithNothingInItIsCalledEmpty(String content) {
    folder.write("given", content);

    assertRefusedAsCertificates(CertificateException.class, "it is empty");
  }

  @Test
  void certificateFileOfExactlyTheLimitIsRead() throws Exception {
    folder.write("given", padded(Pem.der(folder.ca().certificate()), LIMIT));

    assertThat(Certificates.read(file)).containsExactly(folder.ca().certificate());
  }

  @Test
  void settingsFileOfExactlyTheLimitIsRead() {
    byte[] yaml = staffRealm("certificate_authorities: ca.pem").getBytes(UTF_8);

    assertThat(folder.aliceUnder(folder.write("given", padded(yaml, LIMIT)))).isAuthenticated();
  }

  @Test
  void oneByteOverTheLimitIsRefusedByName() {
    byte[] content = padded(Pem.der(folder.ca().certificate()), LIMIT + 1);
    folder.write("given", content);

    assertRefusedEverywhere(CertificateException.class, "over the limit of 16 MiB");
    assertThatThrownBy(() -> Certificates.read(content)).hasMessageContaining("16 MiB");
  }

  private void assertRefusedEverywhere(Class<? extends Exception> type, String cause) {
    assertRefusedAsCertificates(type, cause);
    assertNamesFileAnd(cause, folder.onlyProblemOf(file));
    assertNamesFileAnd(cause, folder.onlyProblemOf(staffRealm("order: ${file:given}")));
  }

  private void assertRefusedAsCertificates(Class<? extends Exception> type, String cause) {
    assertThatThrownBy(() -> Certificates.read(file))
        .isInstanceOf(type)
        .hasMessageContainingAll(file.toString(), cause);
    for (String key : Set.of("certificate_authorities", "pinned_certificates", "truststore.path")) {
      assertNamesFileAnd(cause, folder.onlyProblemOf(staffRealm(key + ": given")));
    }
  }

  private void assertNamesFileAnd(String cause, Problem problem) {
    assertThat(problem.message()).contains(file.toString(), cause);
    assertThat(problem.advice()).isPresent();
  }

  private static byte[] padded(byte[] content, int size) {
    byte[] padded = Arrays.copyOf(content, size);
    Arrays.fill(padded, content.length, size, (byte) ' ');
    return padded;
  }
}
