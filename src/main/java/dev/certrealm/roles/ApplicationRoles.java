package dev.certrealm.roles;

import dev.certrealm.diagnostics.Fault;
import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Internal;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.Redacted;
import dev.certrealm.diagnostics.SafeText;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The look-ups or the mappers that the application supplies. Their answers are never cached. */
@Internal
public final class ApplicationRoles {
  private static final Logger LOG = LoggerFactory.getLogger(ApplicationRoles.class);

  private final List<Map.Entry<String, UserLookup>> lookups;
  private final List<RoleMapper> mappers;

  ApplicationRoles(List<Map.Entry<String, UserLookup>> lookups, List<RoleMapper> mappers) {
    this.lookups = List.copyOf(lookups);
    this.mappers = List.copyOf(mappers);
  }

  /** Tells whether there is nothing to ask. */
  public boolean isEmpty() {
    return lookups.isEmpty() && mappers.isEmpty();
  }

  /**
   * Returns what the application adds, or nothing if there are look-ups and none knows the user.
   */
  public Optional<Found> ask(CertificateUser user) throws FaultException {
    if (lookups.isEmpty()) {
      Set<String> roles = new HashSet<>();
      for (RoleMapper mapper : mappers) {
        roles.addAll(call("a role mapper", user, () -> Set.copyOf(mapper.rolesOf(user))));
      }
      return Optional.of(new Found(null, UserProfile.ofRoles(roles)));
    }
    for (Map.Entry<String, UserLookup> lookup : lookups) {
      String what = "the look-up " + SafeText.quote(lookup.getKey());
      Optional<UserProfile> profile =
          call(what, user, () -> lookup.getValue().find(user.principal()));
      if (profile.isPresent()) {
        return Optional.of(new Found(lookup.getKey(), profile.get()));
      }
    }
    return Optional.empty();
  }

  /** Says that no look-up knows the user. */
  public Fault nobodyNamed(String principal) {
    return Fault.of(
        Reason.UNKNOWN_USER,
        "the certificate names %s, whom none of the authorization_realms %s knows; add the user"
            + " there",
        SafeText.quote(principal),
        lookups.stream().map(Map.Entry::getKey).toList());
  }

  private static <T> T call(String what, CertificateUser user, Callable<T> question)
      throws FaultException {
    try {
      return Objects.requireNonNull(question.call(), "it returned null");
    } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      LOG.warn("Rejecting {}, since {} failed", user, what, Redacted.copyOf(e));

      throw new FaultException(
          Reason.UNKNOWN_USER,
          "%s failed for %s with %s; see the log",
          what,
          SafeText.quote(user.principal()),
          e.getClass().getName());
    }
  }

  /** A user, with the name of the look-up that knew them; null where mappers were asked. */
  @Internal
  public record Found(@Nullable String lookup, UserProfile profile) {}
}
