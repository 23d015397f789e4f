package dev.certrealm.testing;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.Reason;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class PkiAssertionsTest {
  private static final Authenticated ALICE =
      TestResults.user("alice")
          .realm("staff")
          .roles("reader", "writer")
          .metadata("team", "blue")
          .build();
  private static final Rejected EXPIRED = TestResults.rejected(Reason.EXPIRED, "100% over, by %s");

  @Test
  void assertionsThatHoldCanBeChained() {
    assertThat(ALICE)
        .isAuthenticated()
        .isAuthenticatedAs("alice")
        .hasRealm("staff")
        .hasRole("writer")
        .hasExactlyRoles("writer", "reader")
        .hasMetadata("team", "blue")
        .doesNotHaveMetadata("floor");
    assertThat(TestResults.authenticated("bob")).hasExactlyRoles();
    assertThat(EXPIRED).isRejected().isRejectedFor(Reason.EXPIRED).hasMessageContaining("100%");
  }

  static Stream<Arguments> untrueOfAlice() {
    return Stream.of(
        expecting("the user 'Alice'", it -> it.isAuthenticatedAs("Alice")),
        expecting("a user of the realm 'guests'", it -> it.hasRealm("guests")),
        expecting("a user with the role 'admin'", it -> it.hasRole("admin")),
        expecting("a user with exactly the roles [reader]", it -> it.hasExactlyRoles("reader")),
        expecting("a user with exactly the roles []", it -> it.hasExactlyRoles()),
        expecting("a user with the metadata team=red", it -> it.hasMetadata("team", "red")),
        expecting("a user with the metadata floor=2", it -> it.hasMetadata("floor", 2)),
        expecting("a user without the metadata team", it -> it.doesNotHaveMetadata("team")),
        expecting("a rejection", it -> it.isRejected()),
        expecting("a rejection for EXPIRED", it -> it.isRejectedFor(Reason.EXPIRED)),
        expecting(
            "a rejection whose message holds 'alice'", it -> it.hasMessageContaining("alice")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("untrueOfAlice")
  void failureOnAUserShowsTheWishAndTheWholeUser(
      String wish, Consumer<AuthenticationResultAssert> assertion) {
    assertThatThrownBy(() -> assertion.accept(assertThat(ALICE)))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll(
            "Expecting " + wish + ",", "'alice'", "staff", "[reader, writer]", "team=blue");
  }

  static Stream<Arguments> untrueOfTheRejection() {
    return Stream.of(
        expecting("an authenticated user", it -> it.isAuthenticated()),
        expecting("the user 'alice'", it -> it.isAuthenticatedAs("alice")),
        expecting("a user of the realm 'test'", it -> it.hasRealm("test")),
        expecting("a user with exactly the roles []", it -> it.hasExactlyRoles()),
        expecting("a user without the metadata team", it -> it.doesNotHaveMetadata("team")),
        expecting("a rejection for POLICY", it -> it.isRejectedFor(Reason.POLICY)),
        expecting("a rejection whose message holds '5%d'", it -> it.hasMessageContaining("5%d")));
  }

  @ParameterizedTest(name = "[{index}]")
  @MethodSource("untrueOfTheRejection")
  void failureOnARejectionShowsTheWishTheReasonAndTheMessage(
      String wish, Consumer<AuthenticationResultAssert> assertion) {
    assertThatThrownBy(() -> assertion.accept(assertThat(EXPIRED)))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("Expecting " + wish + ",", "EXPIRED: 100% over, by %s");
  }

  @Test
  void failureShowsEachRealmsRefusal() {
    TestCa ca = TestCa.create(TestClock.create());
    AuthenticationResult result =
        ca.authenticator(TestCa.create(ca.clock()).realm("partners"), ca.realm("staff"))
            .authenticate(ca.client("CN=alice").expired().issue().chain());

    assertThatThrownBy(() -> assertThat(result).isAuthenticated())
        .hasMessageContainingAll("realm partners: UNTRUSTED_ISSUER", "realm staff: EXPIRED");
  }

  @Test
  void nullFailsAsAnAssertionAndKeepsTheDescription() {
    assertThatThrownBy(() -> assertThat((AuthenticationResult) null).as("the log-in").isRejected())
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("[the log-in]", "null");
  }

  private static Arguments expecting(String wish, Consumer<AuthenticationResultAssert> assertion) {
    return arguments(wish, assertion);
  }
}
