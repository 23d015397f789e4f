package dev.certrealm.testing;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;

import dev.certrealm.Authenticated;
import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TestResultsTest {
  @Test
  void readyMadeUserHasSortedRolesInTheRealmTestAndNeverEnds() {
    Authenticated user = TestResults.authenticated("alice", "writer", "reader", "writer");

    assertThat(user).isAuthenticatedAs("alice").hasRealm("test");
    assertThat(user.roles()).containsExactly("reader", "writer");
    assertThat(user.metadata()).isEmpty();
    assertThat(user.chain()).isEmpty();
    assertThat(user.validUntil()).isEqualTo("9999-12-31T23:59:59Z");
  }

  @Test
  void builderCanMakeTheEqualOfARealResult() {
    TestCa ca = TestCa.create(TestClock.create());
    Authenticated real =
        (Authenticated)
            ca.authenticator(ca.realm("staff")).authenticate(ca.issue("CN=alice").chain());
    TestResults.UserBuilder copy =
        TestResults.user("alice").realm("staff").chain(real.chain()).validUntil(real.validUntil());
    real.metadata().forEach(copy::metadata);

    assertThat(copy.build()).isEqualTo(real);
  }

  @Test
  void nestedMetadataIsCopiedAndFrozen() {
    List<String> teams = new ArrayList<>(List.of("blue"));
    Authenticated user =
        TestResults.user("alice").metadata("org", new HashMap<>(Map.of("teams", teams))).build();

    teams.add("red");

    assertThat(user).hasMetadata("org", Map.of("teams", List.of("blue")));
    assertThat((Map<?, ?>) user.metadata().get("org")).isUnmodifiable();
  }

  @Test
  void metadataThatCouldChangeIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TestResults.user("alice").metadata("note", new int[1]).build())
        .withMessageContaining("a metadata value must be");
  }

  @Test
  void readyMadeRejectionHasOneRefusalThatAgreesWithIt() {
    Rejected rejected = TestResults.rejected(Reason.REVOKED);

    assertThat(rejected).isRejectedFor(Reason.REVOKED).hasMessageContaining("REVOKED");
    assertThat(rejected.refusals())
        .extracting(Refusal::realm, Refusal::reason, Refusal::message)
        .containsExactly(tuple("test", Reason.REVOKED, rejected.message()));
  }

  @Test
  void givenMessageIsKept() {
    assertThat(TestResults.rejected(Reason.POLICY, "100% wrong").message()).isEqualTo("100% wrong");
  }
}
