package dev.certrealm.spring;

import dev.certrealm.Authenticated;
import dev.certrealm.internal.http.Caller;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.Transient;
import org.springframework.security.core.authority.SimpleGrantedAuthority;

/** A certificate's user. {@code @Transient} keeps it out of the session, which could outlive it. */
@Transient
@SuppressWarnings("serial") // It must not be stored, so serializing it fails on purpose.
final class PkiAuthentication extends AbstractAuthenticationToken {
  private final Authenticated user;
  private final PkiAuthentication granted;

  private PkiAuthentication(
      Authenticated user, List<GrantedAuthority> authorities, @Nullable PkiAuthentication granted) {
    super(authorities);
    this.user = user;
    this.granted = granted == null ? this : granted;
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
    return new PkiAuthentication(user, authorities, null);
  }

  /**
   * Returns the same user with no authorities, to stand in the context while the chain's other
   * log-ins run. Spring Security 7 copies the context's authorities to whoever logs in next, and
   * from there into the session.
   */
  PkiAuthentication withheld() {
    PkiAuthentication bare = new PkiAuthentication(user, List.of(), this);
    bare.setDetails(getDetails());
    return bare;
  }

  /** Undoes {@link #withheld()}. */
  PkiAuthentication granted() {
    return granted;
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
