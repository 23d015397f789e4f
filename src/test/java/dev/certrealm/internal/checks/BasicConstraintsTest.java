package dev.certrealm.internal.checks;

import static dev.certrealm.Der.BASIC_CONSTRAINTS;
import static dev.certrealm.testing.PkiAssertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.Der;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.util.List;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BasicConstraintsTest {
  private final TestClock clock = TestClock.create();
  private final TestCa root = TestCa.root("CN=Root", clock).issue();

  @Test
  void ordinaryClientIssuesNothing() {
    TestCertificate bob = root.issue("CN=bob");
    TestCa bobAsCa = TestCa.root("CN=bob", clock).keyPair(bob.keyPair()).issue();

    assertThat(
            root.authenticator()
                .authenticate(List.of(bobAsCa.issue("CN=admin").certificate(), bob.certificate())))
        .isRejectedFor(Reason.NOT_A_CA)
        .hasMessageContaining("'CN=bob' issued 'CN=admin' but is not a CA");
  }

  @Test
  void intermediateWithoutBasicConstraintsIssuesNothing() {
    TestCa bare = root.intermediate("CN=Bare").withoutExtension(BASIC_CONSTRAINTS).issue();

    assertThat(logIn(bare)).isRejectedFor(Reason.NOT_A_CA).hasMessageContaining("'CN=Bare'");
  }

  @Test
  void basicConstraintsThatAreNotCriticalPass() {
    TestCa lax =
        root.intermediate("CN=Lax")
            .extension(BASIC_CONSTRAINTS, false, Der.of(new BasicConstraints(true)))
            .issue();

    assertThat(logIn(lax)).isAuthenticated();
  }

  @Test
  void clientNeedsNoExtensionsAtAll() {
    assertThat(
            root.authenticator().authenticate(root.client("CN=alice").version1().issue().chain()))
        .isAuthenticatedAs("alice");
  }

  @ParameterizedTest
  @CsvSource({"true, 0", "true, 2", "false, 0", "false, 2"})
  void caAllowsAsManyCasBelowItAsItsPathLengthAndNoMore(boolean isAnchor, int length) {
    TestCa ca =
        (isAnchor ? TestCa.root("CN=Limited", clock) : root.intermediate("CN=Limited"))
            .pathLength(length)
            .issue();
    for (int i = 0; i < length; i++) {
      ca = ca.intermediate("CN=Below " + i).issue();
    }

    assertThat(logIn(ca)).isAuthenticated();
    assertThat(logIn(ca.intermediate("CN=One Too Many").issue()))
        .isRejectedFor(Reason.PATH_TOO_LONG)
        .hasMessageContaining("'CN=Limited' allows " + length)
        .hasMessageContaining("'CN=alice' has " + (length + 1));
  }

  @Test
  void caThatOnlyChangesItsKeyDoesNotLengthenThePath() {
    TestCa limited = root.intermediate("CN=Limited").pathLength(0).issue();

    assertThat(logIn(limited.intermediate("CN=Limited").issue())).isAuthenticated();
  }

  private static AuthenticationResult logIn(TestCa issuer) {
    return issuer.authenticator().authenticate(issuer.issue("CN=alice").chain());
  }
}
