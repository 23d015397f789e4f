package dev.certrealm.config;

import static dev.certrealm.support.SettingsFolder.NOW;
import static dev.certrealm.support.SettingsFolder.staffRealm;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.support.LogCapture;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoadWarningsTest {
  private static final Duration NOTICE = Duration.ofDays(30);

  private SettingsFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new SettingsFolder(path);
  }

  @Test
  void deprecatedKeyIsNamedAsSpeltWithItsReplacement() {
    String prefix = "xpack.security.authc.realms.pki.staff.truststore";

    assertThat(logOfStore(prefix + ": {path: trust.p12, password: changeit}"))
        .containsSubsequence(
            "WARN", prefix + ".password is deprecated", "truststore.secure_password");
  }

  @Test
  void replacementOfADeprecatedKeyGetsNoWarning() {
    String yaml = "realms.a.truststore: {path: trust.p12, secure_password: '${P:changeit}'}";

    assertThat(logOfStore(yaml)).doesNotContain("deprecated");
  }

  @Test
  void sharedTlsSettingsOfElasticsearch6AreSaidToBeUnused() {
    String realm = staffRealm("certificate_authorities: ca.pem");

    assertThat(logOfLoading(realm + "xpack.ssl.key_passphrase: hunter2"))
        .containsSubsequence("WARN", "xpack.ssl.*", "not used", "xpack.security.http.ssl")
        .doesNotContain("hunter2");
    assertThat(logOfLoading(realm + "xpack.ml.enabled: false")).doesNotContain("xpack.ssl");
  }

  @Test
  void anchorWithThirtyDaysLeftIsNamedWithItsFileAndDate() {
    Instant end = NOW.plus(NOTICE);

    assertThat(logOfAnchor(NOW, end))
        .containsSubsequence("WARN", "staff", "CN=Old CA", "old.pem", "within 30 days", "" + end);
  }

  @Test
  void anchorWithASecondMoreGetsNoWarning() {
    assertThat(logOfAnchor(NOW, NOW.plus(NOTICE).plusSeconds(1))).doesNotContain("Old CA");
  }

  @Test
  void anchorIsCalledExpiredOnlyAfterItsLastSecond() {
    assertThat(logOfAnchor(NOW.minus(NOTICE), NOW)).contains("expires within");
    assertThat(logOfAnchor(NOW.minus(NOTICE), NOW.minusSeconds(1))).contains("expired at");
  }

  @Test
  void anchorThatIsNotYetValidGetsAWarning() {
    assertThat(logOfAnchor(NOW.plusSeconds(1), NOW.plus(Duration.ofDays(999))))
        .contains("is not valid until");
  }

  @Test
  void lineEndInAnAnchorsNameCannotForgeALogLine() {
    TestCa.root("CN=Old\\0AERROR forged", folder.clock())
        .expired()
        .issue()
        .writePem(folder.resolve("old.pem"));

    assertThat(logOfLoading(staffRealm("certificate_authorities: [old.pem, ca.pem]")))
        .contains("Old\\u000aERROR forged")
        .doesNotContain("\nERROR");
  }

  private String logOfStore(String yaml) {
    folder.ca().writePkcs12(folder.resolve("trust.p12"), "changeit");
    return logOfLoading(yaml);
  }

  private String logOfAnchor(Instant first, Instant last) {
    TestCa old = TestCa.root("CN=Old CA", folder.clock()).validity(first, last).issue();
    old.writePem(folder.resolve("old.pem"));
    return logOfLoading(staffRealm("certificate_authorities: [old.pem, ca.pem]"));
  }

  /** A warning never stops the start, nor keeps a good client out. */
  private String logOfLoading(String yaml) {
    return LogCapture.during(() -> assertThat(folder.aliceUnder(yaml)).isAuthenticated());
  }
}
