package dev.certrealm.spring;

import dev.certrealm.Authenticated;
import dev.certrealm.internal.http.Caller;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.Transient;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.authority.SimpleGrantedAuthority;

/** A certificate's user. {@code @Transient} keeps it out of the session, which could outlive it. */
@Transient
@SuppressWarnings("serial") // It must not be stored, so serializing it fails on purpose.
final class PkiAuthentication extends AbstractAuthenticationToken {
  // Spring Security has builders, and merges log-ins, from version 7 on.
  private static final Optional<Class<?>> BUILDER =
      Stream.of(Authentication.class.getClasses())
          .filter(type -> type.getSimpleName().equals("Builder"))
          .findFirst();
  private static final StackWalker STACK =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  private final Authenticated user;

  private PkiAuthentication(Authenticated user, List<GrantedAuthority> authorities) {
    super(authorities);
    this.user = user;
    setAuthenticated(true);
  }

  /**
   * Returns the authentication of a caller who was accepted.
   *
   * @param earlier the session's log-in, whose factors count if it has the same name
   */
  static PkiAuthentication of(Caller caller, String rolePrefix, @Nullable Authentication earlier) {
    Authenticated user = (Authenticated) caller.result();
    List<GrantedAuthority> authorities = new ArrayList<>();
    user.roles().forEach(role -> authorities.add(new SimpleGrantedAuthority(rolePrefix + role)));
    if (!caller.hasToken()) {
      authorities.addAll(Factors.ofCertificate());
    }
    if (earlier != null && earlier.isAuthenticated() && user.getName().equals(earlier.getName())) {
      authorities.addAll(Factors.of(earlier));
    }
    return new PkiAuthentication(user, authorities);
  }

  /** Returns it with only those authorities that the other has too. */
  PkiAuthentication limitedTo(Authentication other) {
    Set<String> kept = AuthorityUtils.authorityListToSet(other.getAuthorities());
    List<GrantedAuthority> authorities = new ArrayList<>(getAuthorities());
    authorities.removeIf(each -> !kept.contains(each.getAuthority()));
    PkiAuthentication limited = new PkiAuthentication(user, authorities);
    limited.setDetails(getDetails());
    return limited;
  }

  /**
   * Returns none to a log-in that is copying them. Spring's bearer token filter adds the
   * authorities of whoever is in the context to its own user, whatever the two names. It has no
   * switch for that and may stand anywhere, even behind the chain, so only the call stack tells a
   * copy from a check.
   */
  @Override
  public Collection<GrantedAuthority> getAuthorities() {
    return BUILDER.isPresent() && isCalledWithin(BUILDER.get(), "authorities")
        ? List.of()
        : super.getAuthorities();
  }

  private static boolean isCalledWithin(Class<?> type, String method) {
    return STACK.walk(
        frames ->
            frames
                .filter(frame -> type.isAssignableFrom(frame.getDeclaringClass()))
                .anyMatch(frame -> frame.getMethodName().equals(method)));
  }

  @Override
  public String getName() {
    return user.principal();
  }

  @Override
  public Authenticated getPrincipal() {
    return user;
  }

  @Override
  public @Nullable Object getCredentials() {
    return null;
  }
}
