package dev.certrealm.spring;

import static org.springframework.security.web.context.RequestAttributeSecurityContextRepository.DEFAULT_REQUEST_ATTR_NAME;

import dev.certrealm.Authenticated;
import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.http.Caller;
import dev.certrealm.servlet.PkiFilter;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.web.authentication.WebAuthenticationDetails;

/** Runs the servlet filter, and makes its user Spring Security's for this dispatch. */
final class PkiLoginFilter implements Filter {
  /**
   * Where there is a {@code SessionManagementFilter}, it takes a user who is not in the session for
   * a new log-in, and would change the session's id and CSRF token at every request.
   */
  private static final String SESSION_IS_MANAGED = "__spring_security_session_mgmt_filter_applied";

  /** Marks a request whose user is another log-in's, since those run at its first dispatch only. */
  private static final String OUTRANKED = PkiLoginFilter.class.getName() + ".outranked";

  private static final String DISPATCHING = PkiLoginFilter.class.getName() + ".dispatching";
  private static final String PUBLISHED = PkiLoginFilter.class.getName() + ".published";

  private final PkiFilter filter;
  private final SecurityContextHolderStrategy contexts;
  private final String rolePrefix;
  private final LoginEvents events;

  PkiLoginFilter(
      PkiFilter filter,
      SecurityContextHolderStrategy contexts,
      String rolePrefix,
      LoginEvents events) {
    this.filter = filter;
    this.contexts = contexts;
    this.rolePrefix = rolePrefix;
    this.events = events;
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    // The servlet filter's request is dropped: from here on, Spring says who the user is.
    filter.doFilter(
        request,
        response,
        (unused, varying) -> {
          request.setAttribute(Caller.RUN_BY_SPRING, true);
          if (request.getAttribute(Caller.ATTRIBUTE) instanceof Caller caller
              && caller.result() instanceof Authenticated) {
            dispatchAs(caller, (HttpServletRequest) request, varying, chain);
          } else {
            chain.doFilter(request, varying);
          }
        });
    if (request.getAttribute(PkiFilter.RESULT) instanceof Rejected rejected
        && rejected.reason() != Reason.NO_CERTIFICATE
        && isFirstToPublish(request)) {
      events.failed(rejected, (HttpServletRequest) request);
    }
  }

  private void dispatchAs(
      Caller caller, HttpServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    Object outer = request.getAttribute(DISPATCHING);
    // A forward or an include starts within another dispatch, and goes on with the user it has.
    if (outer == null ? !wasOutranked(request) : currentUser() instanceof PkiAuthentication) {
      logIn(caller, request);
    }
    request.setAttribute(DISPATCHING, true);
    try {
      chain.doFilter(request, response);
    } finally {
      request.setAttribute(DISPATCHING, outer);
      Authentication last = currentUser();
      if (outer == null && last != null && !(last instanceof PkiAuthentication)) {
        request.setAttribute(OUTRANKED, true);
      }
    }
  }

  /** Spring's log-ins and its log-out also leave a context in the request, for later dispatches. */
  private static boolean wasOutranked(HttpServletRequest request) {
    return request.getAttribute(OUTRANKED) != null
        || (request.getDispatcherType() != DispatcherType.REQUEST
            && request.getAttribute(DEFAULT_REQUEST_ATTR_NAME) instanceof SecurityContext saved
            && !(saved.getAuthentication() instanceof PkiAuthentication));
  }

  private @Nullable Authentication currentUser() {
    return contexts.getContext().getAuthentication();
  }

  private void logIn(Caller caller, HttpServletRequest request) {
    var user = PkiAuthentication.of(caller, rolePrefix, currentUser());
    user.setDetails(new WebAuthenticationDetails(request));
    setUser(user);
    request.setAttribute(SESSION_IS_MANAGED, true);
    if (isFirstToPublish(request)) {
      events.succeeded(user);
    }
  }

  private static boolean isFirstToPublish(ServletRequest request) {
    boolean isFirst = request.getAttribute(PUBLISHED) == null;
    request.setAttribute(PUBLISHED, true);
    return isFirst;
  }

  private void setUser(Authentication user) {
    // A new context, since the present one may be the session's own object.
    SecurityContext context = contexts.createEmptyContext();
    context.setAuthentication(user);
    contexts.setContext(context);
  }
}
