package dev.certrealm.internal.tokens;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Rejected;
import dev.certrealm.delegation.Delegation;
import dev.certrealm.delegation.Delegator;
import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.internal.Bridge;
import dev.certrealm.internal.diagnostics.Problems;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What the HTTP routes and the settings need to know of a {@link Delegation}.
 *
 * @param isOurs tells whether a bearer token is for certrealm to authenticate
 * @param denial gives the rejection of a delegator who may not delegate
 * @param forPeer gives the same delegation, whose audit events name this peer
 */
public record TokenRules(
    PkiAuthenticator authenticator,
    boolean issuesTokens,
    Predicate<String> isOurs,
    Function<Delegator, Optional<Rejected>> denial,
    Function<@Nullable InetAddress, Delegation> forPeer) {
  public static final Bridge<Function<Delegation, TokenRules>> OF = new Bridge<>(Delegation.class);

  public static TokenRules of(Delegation delegation) {
    return OF.get().apply(delegation);
  }

  /** Returns the timeout, or throws a {@link ConfigurationException} if it is out of range. */
  public static Duration checkTimeout(Duration timeout) {
    Problems problems = new Problems();
    if (timeout.compareTo(Duration.ofSeconds(1)) < 0
        || timeout.compareTo(Duration.ofHours(1)) > 0) {
      problems.add("token.timeout", "it is out of range", "give from 1s to 1h");
    }
    problems.throwIfAny("the settings of delegation");
    return timeout;
  }
}
