package dev.certrealm;

import dev.certrealm.roles.ApplicationRoles;
import dev.certrealm.roles.UserProfile;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What a user has been given.
 *
 * @param ownRoles those that the user has for a cause other than {@code anonymous.roles}
 * @param lookup the name of the look-up that knew the user
 */
record Grant(
    Set<String> roles,
    Set<String> ownRoles,
    @Nullable String fullName,
    @Nullable String email,
    @Nullable String lookup) {
  static Grant of(Set<String> own, Set<String> anonymous) {
    Set<String> sorted = union(own, Set.of());
    return new Grant(
        anonymous.isEmpty() ? sorted : union(own, anonymous), sorted, null, null, null);
  }

  Grant plus(ApplicationRoles.Found found) {
    UserProfile profile = found.profile();
    return new Grant(
        union(roles, profile.roles()),
        union(ownRoles, profile.roles()),
        profile.fullName().orElse(null),
        profile.email().orElse(null),
        found.lookup());
  }

  private static Set<String> union(Set<String> some, Set<String> others) {
    if (some.isEmpty() && others.isEmpty()) {
      return Set.of();
    }
    Set<String> all = new TreeSet<>();
    all.addAll(some);
    all.addAll(others);
    return Collections.unmodifiableSet(all);
  }
}
