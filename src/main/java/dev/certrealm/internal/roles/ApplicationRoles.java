package dev.certrealm.internal.roles;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.diagnostics.Fault;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.Redacted;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.roles.CertificateUser;
import dev.certrealm.roles.RoleMapper;
import dev.certrealm.roles.UserLookup;
import dev.certrealm.roles.UserProfile;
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
public record ApplicationRoles(
    List<Map.Entry<String, UserLookup>> lookups, List<RoleMapper> mappers) {
  private static final Logger LOG = LoggerFactory.getLogger("dev.certrealm.roles.ApplicationRoles");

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
  public record Found(@Nullable String lookup, UserProfile profile) {}
}
