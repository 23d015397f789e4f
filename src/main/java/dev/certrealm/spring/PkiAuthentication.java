package dev.certrealm.spring;

import dev.certrealm.Authenticated;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.core.Transient;
import org.springframework.security.core.authority.SimpleGrantedAuthority;

/** A certificate's user. {@code @Transient} keeps it out of the session, which could outlive it. */
@Transient
@SuppressWarnings("serial") // It must not be stored, so serializing it fails on purpose.
final class PkiAuthentication extends AbstractAuthenticationToken {
  private final Authenticated user;

  PkiAuthentication(Authenticated user, String rolePrefix) {
    super(
        user.roles().stream().map(role -> new SimpleGrantedAuthority(rolePrefix + role)).toList());
    this.user = user;
    setAuthenticated(true);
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
