package dev.certrealm.spring;

import dev.certrealm.Authenticated;
import dev.certrealm.servlet.PkiFilter;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolderStrategy;

/** Runs the servlet filter, and makes its user Spring Security's for this dispatch. */
final class PkiLoginFilter implements Filter {
  /**
   * Where there is a {@code SessionManagementFilter}, it takes a user who is not in the session for
   * a new log-in, and would change the session's id and CSRF token at every request.
   */
  private static final String SESSION_IS_MANAGED = "__spring_security_session_mgmt_filter_applied";

  private final PkiFilter filter;
  private final SecurityContextHolderStrategy contexts;
  private final String rolePrefix;

  PkiLoginFilter(PkiFilter filter, SecurityContextHolderStrategy contexts, String rolePrefix) {
    this.filter = filter;
    this.contexts = contexts;
    this.rolePrefix = rolePrefix;
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    // The servlet filter's request is dropped: from here on, Spring says who the user is.
    filter.doFilter(request, response, (unused, varying) -> continueChain(request, varying, chain));
  }

  private void continueChain(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (request.getAttribute(PkiFilter.RESULT) instanceof Authenticated user) {
      // A new context, since the present one may be the session's own object.
      SecurityContext context = contexts.createEmptyContext();
      context.setAuthentication(new PkiAuthentication(user, rolePrefix));
      contexts.setContext(context);
      request.setAttribute(SESSION_IS_MANAGED, true);
    }
    chain.doFilter(request, response);
  }
}
