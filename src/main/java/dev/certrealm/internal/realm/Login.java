package dev.certrealm.internal.realm;

import dev.certrealm.Authenticated;
import dev.certrealm.internal.Bridge;
import dev.certrealm.internal.path.DelegatedBy;
import dev.certrealm.internal.roles.ApplicationRoles;
import dev.certrealm.internal.roles.Roles;
import dev.certrealm.roles.CertificateUser;
import dev.certrealm.roles.UserProfile;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * All that an {@link Authenticated} holds.
 *
 * @param ownRoles those that the user has for a cause other than {@code anonymous.roles} or a
 *     group's name. Only these count where a role gives power over other users
 * @param lookup the name of the look-up that knew the user
 * @param chain an immutable list
 */
public record Login(
    CertificateUser user,
    Set<String> roles,
    Set<String> ownRoles,
    @Nullable String fullName,
    @Nullable String email,
    @Nullable String lookup,
    List<X509Certificate> chain,
    Instant validUntil,
    @Nullable DelegatedBy delegatedBy) {
  public static final Bridge<Function<Authenticated, Login>> OF = new Bridge<>(Authenticated.class);
  public static final Bridge<Function<Login, Authenticated>> TO_RESULT =
      new Bridge<>(Authenticated.class);

  public static Login of(Authenticated result) {
    return OF.get().apply(result);
  }

  /** Returns a user with the roles of the realm's settings: their own, and any others. */
  public static Login of(
      CertificateUser user,
      Set<String> own,
      Set<String> others,
      List<X509Certificate> chain,
      Instant validUntil,
      @Nullable DelegatedBy delegatedBy) {
    Set<String> sorted = union(own, Set.of());
    Set<String> all = others.isEmpty() ? sorted : union(own, others);
    return new Login(user, all, sorted, null, null, null, chain, validUntil, delegatedBy);
  }

  public Authenticated toResult() {
    return TO_RESULT.get().apply(this);
  }

  /** Returns it, valid no longer than through the given second. */
  public Login endingBy(Instant last) {
    Instant end = last.isBefore(validUntil) ? last : validUntil;
    return new Login(user, roles, ownRoles, fullName, email, lookup, chain, end, delegatedBy);
  }

  /** Returns it with what the application's look-up or role mappers have said. */
  Login plus(ApplicationRoles.Found found) {
    UserProfile profile = found.profile();
    CertificateUser described = user;
    if (!profile.metadata().isEmpty()) {
      Map<String, Object> all = new LinkedHashMap<>(user.metadata());
      all.putAll(profile.metadata());
      described =
          Roles.NEW_USER
              .get()
              .make(
                  user.principal(),
                  user.realm(),
                  user::subject,
                  user.groups(),
                  Collections.unmodifiableMap(all));
    }
    return new Login(
        described,
        union(roles, profile.roles()),
        union(ownRoles, profile.roles()),
        profile.fullName().orElse(null),
        profile.email().orElse(null),
        found.lookup(),
        chain,
        validUntil,
        delegatedBy);
  }

  static Set<String> union(Set<String> some, Set<String> others) {
    if (some.isEmpty() && others.isEmpty()) {
      return Set.of();
    }
    Set<String> all = new TreeSet<>();
    all.addAll(some);
    all.addAll(others);
    return Collections.unmodifiableSet(all);
  }
}
