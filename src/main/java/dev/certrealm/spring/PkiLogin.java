package dev.certrealm.spring;

import dev.certrealm.Authenticated;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.servlet.PkiFilter;
import java.util.Objects;
import org.springframework.context.ApplicationContext;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.config.core.GrantedAuthorityDefaults;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.security.web.csrf.CsrfFilter;

/**
 * Adds log-in by certificate to a {@code SecurityFilterChain}. The principal is the {@link
 * Authenticated} user, and each role is an authority with the role prefix. A bad certificate gets a
 * 401, whatever else the request has. Nothing is kept in the HTTP session.
 *
 * <pre>{@code
 * http.with(PkiLogin.of(config.handler()), withDefaults()).formLogin(withDefaults());
 * }</pre>
 */
public final class PkiLogin extends AbstractHttpConfigurer<PkiLogin, HttpSecurity> {
  private final PkiFilter filter;

  private PkiLogin(PkiFilter filter) {
    this.filter = filter;
  }

  /** Leaves a request that has no certificate to the chain's other log-ins and its rules. */
  public static PkiLogin of(PkiHandler handler) {
    return of(PkiFilter.builder(handler).requireCertificate(false).build());
  }

  /** Runs this filter in the chain: one that requires a certificate, say, or serves the routes. */
  public static PkiLogin of(PkiFilter filter) {
    return new PkiLogin(Objects.requireNonNull(filter, "filter"));
  }

  /** Spring Security calls this. */
  @Override
  public void configure(HttpSecurity http) {
    ApplicationContext application =
        Objects.requireNonNull(http.getSharedObject(ApplicationContext.class));
    String rolePrefix =
        application
            .getBeanProvider(GrantedAuthorityDefaults.class)
            .getIfAvailable(() -> new GrantedAuthorityDefaults("ROLE_"))
            .getRolePrefix();
    var login =
        new PkiLoginFilter(
            filter, getSecurityContextHolderStrategy(), rolePrefix, new LoginEvents(application));
    // After the session's context is loaded, and before anything acts on it. The routes' callers
    // have no CSRF token; all other requests still need theirs.
    http.addFilterBefore(login, CsrfFilter.class);
    http.addFilterBefore(login.new OtherUserFilter(), AuthorizationFilter.class);
  }
}
