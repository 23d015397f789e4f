package dev.certrealm.revocation;

import static dev.certrealm.revocation.RevocationChecker.Source.CRL;
import static dev.certrealm.support.Failures.failureOf;
import static dev.certrealm.support.Failures.onlyProblemOf;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.diagnostics.Problem;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Settings that the builder refuses. */
class RevocationBuilderTest {
  @Test
  void checkerWithNoSourceIsRefused() {
    assertThat(onlyProblemOf(() -> RevocationChecker.builder().build()).message())
        .contains("nothing to check against");
  }

  @Test
  void everyProblemIsReportedAtOnce() {
    RevocationChecker.Builder builder =
        RevocationChecker.builder().crls().fetch(CRL, CRL).timeout(Duration.ZERO);
    assertThat(failureOf(builder::build).problems())
        .extracting(Problem::setting)
        .containsExactlyInAnyOrder("revocation.crls", "revocation.fetch", "revocation.timeout");
  }
}
