package dev.certrealm.testing;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.Reason;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.assertj.core.api.AbstractObjectAssert;
import org.jspecify.annotations.Nullable;

/** Assertions on a result. A failed one shows the actual user, or each reason and message. */
public final class AuthenticationResultAssert
    extends AbstractObjectAssert<AuthenticationResultAssert, AuthenticationResult> {

  AuthenticationResultAssert(@Nullable AuthenticationResult result) {
    super(result, AuthenticationResultAssert.class);
  }

  /** Requires a user. */
  public AuthenticationResultAssert isAuthenticated() {
    return user("an authenticated user", user -> true);
  }

  /** Requires a user with exactly this name. */
  public AuthenticationResultAssert isAuthenticatedAs(String principal) {
    return user("the user '" + principal + "'", user -> user.principal().equals(principal));
  }

  /** Requires a user of this realm. */
  public AuthenticationResultAssert hasRealm(String realm) {
    return user("a user of the realm '" + realm + "'", user -> user.realm().equals(realm));
  }

  /** Requires a user who has this role, among any others. */
  public AuthenticationResultAssert hasRole(String role) {
    return user("a user with the role '" + role + "'", user -> user.roles().contains(role));
  }

  /** Requires a user with these roles and no others, in any order; with none, a user with none. */
  public AuthenticationResultAssert hasExactlyRoles(String... roles) {
    Set<String> wanted = new TreeSet<>(List.of(roles));
    return user("a user with exactly the roles " + wanted, user -> user.roles().equals(wanted));
  }

  /** Requires a user whose metadata has this value under this key. */
  public AuthenticationResultAssert hasMetadata(String key, Object value) {
    return user(
        "a user with the metadata " + key + "=" + value,
        user -> value.equals(user.metadata().get(key)));
  }

  /** Requires a user whose metadata lacks this key. */
  public AuthenticationResultAssert doesNotHaveMetadata(String key) {
    return user("a user without the metadata " + key, user -> !user.metadata().containsKey(key));
  }

  /** Requires a rejection. */
  public AuthenticationResultAssert isRejected() {
    return rejection("a rejection", rejected -> true);
  }

  /** Requires a rejection for this reason. */
  public AuthenticationResultAssert isRejectedFor(Reason reason) {
    return rejection("a rejection for " + reason, rejected -> rejected.reason() == reason);
  }

  /** Requires a rejection whose message holds this text. */
  public AuthenticationResultAssert hasMessageContaining(String text) {
    return rejection(
        "a rejection whose message holds '" + text + "'", no -> no.message().contains(text));
  }

  private AuthenticationResultAssert user(String wanted, Predicate<Authenticated> test) {
    return require(wanted, actual instanceof Authenticated user && test.test(user));
  }

  private AuthenticationResultAssert rejection(String wanted, Predicate<Rejected> test) {
    return require(wanted, actual instanceof Rejected rejected && test.test(rejected));
  }

  private AuthenticationResultAssert require(String wanted, boolean holds) {
    if (!holds) {
      throw failure("%nExpecting %s, but got:%n  %s", wanted, describeActual());
    }
    return this;
  }

  private String describeActual() {
    if (actual instanceof Authenticated user) {
      return String.format("%s%n  with the metadata %s", user, user.metadata());
    } else if (actual instanceof Rejected rejected && rejected.refusals().size() > 1) {
      return rejected
          + rejected.refusals().stream()
              .map(refusal -> String.format("%n    realm %s", refusal))
              .collect(Collectors.joining());
    }
    return String.valueOf(actual);
  }
}
