package dev.certrealm.internal.path;

import static dev.certrealm.Chains.sent;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class AnchorDatesTest {
  private final TestClock clock = TestClock.create();
  private final TestCa current = TestCa.root("CN=Current Root", clock).issue();

  @Test
  void expiredAnchorInABundleLogsAWarningAndFailsOnlyItsOwnClients() {
    TestCa lapsed = TestCa.root("CN=Lapsed Root", clock).expired().issue();
    PkiRealm.Builder bundle = current.realm("staff").certificateAuthorities(lapsed.chain());

    assertThat(logOfBuilding(bundle))
        .contains("WARN", "staff", "'CN=Lapsed Root'", "expired at")
        .doesNotContain("Current Root");
    assertThat(current.authenticator(bundle).authenticate(current.issue("CN=alice").chain()))
        .isAuthenticated();
    assertThat(current.authenticator(bundle).authenticate(lapsed.issue("CN=bob").chain()))
        .isRejectedFor(Reason.EXPIRED);
  }

  @Test
  void anchorIsWarnedOfFromThirtyDaysBeforeItsEnd() {
    TestCa ending =
        TestCa.root("CN=Ending Root", clock).validFor(Duration.ofDays(30).plusSeconds(1)).issue();
    assertThat(logOfBuilding(ending.realm("staff"))).doesNotContain("Ending Root");

    clock.advance(Duration.ofSeconds(1));

    assertThat(logOfBuilding(ending.realm("staff"))).contains("'CN=Ending Root'", "within 30 days");
  }

  @Test
  void renewedAnchorServesBesideItsExpiredSelf() {
    TestCa lapsed =
        TestCa.root("CN=Current Root", clock).keyPair(current.keyPair()).expired().issue();
    TestCertificate alice = lapsed.issue("CN=alice");
    PkiAuthenticator authenticator =
        current.authenticator(lapsed.realm("staff").certificateAuthorities(current.chain()));

    assertThat(((Authenticated) authenticator.authenticate(sent(alice, lapsed))).chain())
        .isEqualTo(sent(alice, current));
  }

  /** The tests' logger is slf4j-simple, which writes to standard error. */
  private String logOfBuilding(PkiRealm.Builder realm) {
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    PrintStream original = System.err;
    System.setErr(new PrintStream(log, true, UTF_8));
    try {
      current.authenticator(realm);
    } finally {
      System.setErr(original);
    }
    return log.toString(UTF_8);
  }
}
