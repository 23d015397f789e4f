package dev.certrealm;

import static dev.certrealm.Chains.sent;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import dev.certrealm.testing.TestResults;
import java.security.Principal;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ResultTest {
  private final TestCa ca = TestCa.create(TestClock.create());
  private final TestCertificate alice = ca.client("CN=alice").dnsName("a.example.com").issue();
  private final TestCertificate expired = ca.client("CN=bob").expired().issue();

  @Test
  void userIsAPrincipalWhoseGroupsCountInEquality() {
    Principal user = TestResults.user("alice").groups("dev").build();

    assertThat(user.getName()).isEqualTo("alice");
    assertThat(user)
        .isEqualTo(TestResults.user("alice").groups("dev").build())
        .isNotEqualTo(TestResults.user("alice").build());
  }

  @Test
  void resultIsOneOfTwoKindsThatUsersCannotMake() {
    assertThat(AuthenticationResult.class.getPermittedSubclasses())
        .containsExactlyInAnyOrder(Authenticated.class, Rejected.class);
    assertThat(Authenticated.class.getConstructors()).isEmpty();
    assertThat(Rejected.class.getConstructors()).isEmpty();
  }

  @Test
  void nothingInAUserCanBeChanged() {
    Authenticated user = (Authenticated) ca.authenticator().authenticate(alice.chain());

    assertThat(user.roles()).isUnmodifiable();
    assertThat(user.chain()).isUnmodifiable();
    assertThat(user.metadata()).isUnmodifiable();
    assertThat((List<?>) user.metadata().get("pki_san_dns")).isUnmodifiable();
  }

  @Test
  void nothingInARejectionCanBeChanged() {
    Rejected rejected = (Rejected) ca.authenticator().authenticate(expired.chain());

    assertThat(rejected.refusals()).isUnmodifiable();
    assertThat(rejected.refusals().get(0).path()).isUnmodifiable();
  }

  @Test
  void laterChangeToTheCallersListDoesNotReachTheResult() {
    List<X509Certificate> chain = new ArrayList<>(sent(alice, ca));
    Authenticated user = (Authenticated) ca.authenticator().authenticate(chain);

    chain.clear();

    assertThat(user.chain()).isEqualTo(sent(alice, ca));
  }

  @Test
  void sameAnswerFromTwoAuthenticatorsIsEqual() {
    for (TestCertificate client : List.of(alice, expired)) {
      AuthenticationResult one = ca.authenticator().authenticate(client.chain());
      AuthenticationResult another = ca.authenticator().authenticate(client.chain());

      assertThat(one).isNotSameAs(another).isEqualTo(another).hasSameHashCodeAs(another);
    }
  }

  @Test
  void usersThatDifferInAnyOnePartAreNotEqual() {
    assertThat(TestResults.user("alice").build())
        .isEqualTo(TestResults.user("alice").build())
        .isNotIn(
            TestResults.user("Alice").build(),
            TestResults.user("alice").realm("other").build(),
            TestResults.user("alice").roles("admin").build(),
            TestResults.user("alice").metadata("key", "value").build(),
            TestResults.user("alice").chain(alice.chain()).build(),
            TestResults.user("alice").validUntil(Instant.EPOCH).build());
  }

  @Test
  void rejectionsThatDifferInReasonMessageOrRealmAreNotEqual() {
    assertThat(TestResults.rejected(Reason.EXPIRED, "why"))
        .isNotIn(
            TestResults.rejected(Reason.POLICY, "why"),
            TestResults.rejected(Reason.EXPIRED, "how"));
    assertThat(ca.authenticator(ca.realm("a")).authenticate(expired.chain()))
        .isNotEqualTo(ca.authenticator(ca.realm("b")).authenticate(expired.chain()));
  }

  @Test
  void textOfAResultIsOneLineThatSaysWhoOrWhyNot() {
    assertThat(ca.authenticator(ca.realm("staff")).authenticate(alice.chain()).toString())
        .contains("alice", "staff")
        .hasLineCount(1);
    assertThat(ca.authenticator().authenticate(expired.chain()).toString())
        .contains("EXPIRED", "CN=bob")
        .hasLineCount(1);
  }
}
