package dev.certrealm.robustness;

import static dev.certrealm.support.Failures.onlyProblemOf;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.nio.file.StandardOpenOption.APPEND;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiRealm;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Both sides of the limits on role files and CRL files. */
class FileLimitsTest {
  private static final int MIB = 1024 * 1024;
  private static final String RULE =
      "{\"enabled\": true, \"roles\": [\"staff\"], \"rules\": {\"all\": []}%s}";

  private final TestCa ca = TestCa.create(TestClock.at(SettingsFolder.NOW));
  private final List<X509Certificate> alice = ca.issue("CN=alice").chain();

  @TempDir private Path folder;

  @Test
  void fileOfDnsMayHave16MibAndNoMore() throws IOException {
    Path file = padded("staff: CN=alice\n", 16 * MIB);
    assertThat(logIn(ca.realm("staff").roleMappingFile(file))).hasExactlyRoles("staff");

    Files.writeString(file, " ", APPEND);
    assertThat(onlyProblemOf(ca.realm("staff").roleMappingFile(file)::build).message())
        .contains("limit of 16 MiB");
  }

  @Test
  void fileOfRulesMayHave16MibAndNoMore() throws IOException {
    Path file = padded(RULE.formatted(""), 16 * MIB);
    assertThat(logIn(ca.realm("staff").roleRulesFile(file))).hasExactlyRoles("staff");

    Files.writeString(file, " ", APPEND);
    assertThat(onlyProblemOf(ca.realm("staff").roleRulesFile(file)::build).message())
        .contains("limit of 16 MiB");
  }

  @Test
  void fileOfRulesMayNest64LevelsAndNoMore() throws IOException {
    assertThat(logIn(ca.realm("staff").roleRulesFile(nested(64)))).hasExactlyRoles("staff");
    assertThat(onlyProblemOf(ca.realm("staff").roleRulesFile(nested(65))::build).message())
        .contains("limit of 64 levels");
  }

  @Test
  void crlFileMayHave256MibAndNoMore() throws IOException {
    Path largest = SparseFile.write(folder.resolve("largest.crl"), ca.crl().encode(), 256 * MIB);
    Path over = SparseFile.write(folder.resolve("over.crl"), ca.crl().encode(), 256 * MIB + 1);

    try (RevocationChecker checker = RevocationChecker.builder().crls(largest).build()) {
      assertThat(logIn(ca.realm("staff").revocation(checker))).isAuthenticated();
    }
    assertThat(onlyProblemOf(RevocationChecker.builder().crls(over)::build).message())
        .contains("limit of 256 MiB");
  }

  private AuthenticationResult logIn(PkiRealm.Builder realm) {
    return ca.authenticator(realm).authenticate(alice);
  }

  private Path padded(String text, int size) throws IOException {
    return Files.writeString(folder.resolve("roles"), text + " ".repeat(size - text.length()));
  }

  private Path nested(int levels) throws IOException {
    String nest = "{\"k\": ".repeat(levels - 1) + 1 + "}".repeat(levels - 1);
    return Files.writeString(folder.resolve("roles"), RULE.formatted(", \"metadata\": " + nest));
  }
}
