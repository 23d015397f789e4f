package dev.certrealm.internal.tokens;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.delegation.Delegation;
import dev.certrealm.delegation.Delegator;
import dev.certrealm.delegation.TokenStore;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.time.Duration;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** What every token store does. Two replicas share it. */
abstract class TokenStoreContract {
  static final Delegator KIBANA = Delegator.of("kib\"ana\0", "file", Set.of("kibana_system"));

  final TestClock clock = TestClock.at(SettingsFolder.NOW);
  final TestCa ca = TestCa.create(clock);

  /** Returns one more replica's view of this test's store. */
  abstract TokenStore store();

  Delegation replica() {
    return replica(store());
  }

  Delegation replica(TokenStore store) {
    PkiAuthenticator authenticator =
        ca.authenticator(
            ca.realm("staff").usernameRdnName("UID").allowDelegation(true),
            ca.realm("guests").allowDelegation(true));
    return Delegation.builder(authenticator).tokenStore(store).build();
  }

  String tokenFor(Delegation delegation, String subject) {
    return delegation.issueToken(KIBANA, ca.issue(subject).chain()).token().orElseThrow().value();
  }

  @Test
  void tokenOfOneReplicaWorksOnAnotherUntilEitherEndsIt() {
    Delegation first = replica();
    Delegation second = replica();
    String token = tokenFor(first, "CN=Zoë'); DROP TABLE certrealm_tokens --".replace(";", "\\;"));

    assertThat(second.authenticateToken(token))
        .isAuthenticatedAs("Zoë'); DROP TABLE certrealm_tokens --")
        .hasMetadata("pki_delegated_by_user", "kib\"ana\0");
    assertThat(first.authenticateToken(token)).isAuthenticated();

    assertThat(second.endToken(token)).isTrue();
    assertThat(first.authenticateToken(token)).isRejectedFor(Reason.INVALID_TOKEN);
    assertThat(second.authenticateToken(token)).isRejectedFor(Reason.INVALID_TOKEN);
    assertThat(first.endToken(token)).isFalse();
  }

  @Test
  void endingByUserTakesThatVeryNameInOneRealmOrInAll() {
    Delegation delegation = replica();
    String staff = tokenFor(delegation, "UID=bob");
    String guest = tokenFor(delegation, "CN=bob");
    String capital = tokenFor(delegation, "CN=Bob");

    assertThat(delegation.endTokensOf("bob", "staff")).isEqualTo(1);
    assertThat(delegation.authenticateToken(staff)).isRejected();
    assertThat(delegation.authenticateToken(guest)).isAuthenticated();
    assertThat(delegation.endTokensOf("bob", null)).isEqualTo(1);
    assertThat(delegation.authenticateToken(guest)).isRejected();
    assertThat(delegation.authenticateToken(capital)).isAuthenticated();
  }

  @Test
  void endingByRealmTakesItsLiveTokensAndNoOthers() {
    Delegation delegation = replica();
    tokenFor(delegation, "UID=expired");
    clock.advance(Duration.ofMinutes(10));
    String bob = tokenFor(delegation, "UID=bob");

    String guest = tokenFor(delegation, "CN=bob");
    clock.advance(Duration.ofMinutes(10));

    assertThat(delegation.endTokensOfRealm("Staff")).isZero();
    assertThat(delegation.endTokensOfRealm("staff")).isEqualTo(1);

    assertThat(delegation.authenticateToken(bob)).isRejectedFor(Reason.INVALID_TOKEN);
    assertThat(delegation.authenticateToken(guest)).isAuthenticated();
  }

  @Test
  void expiredTokenNeitherWorksNorCountsAsEnded() {
    Delegation delegation = replica();
    String token = tokenFor(delegation, "CN=bob");
    tokenFor(delegation, "CN=bob");
    clock.advance(Duration.ofMinutes(20));

    assertThat(delegation.authenticateToken(token)).isRejectedFor(Reason.INVALID_TOKEN);
    assertThat(delegation.endToken(token)).isFalse();
    assertThat(delegation.endTokensOf("bob", null)).isZero();
  }
}
