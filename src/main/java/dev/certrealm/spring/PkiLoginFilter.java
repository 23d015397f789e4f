package dev.certrealm.spring;

import dev.certrealm.Authenticated;
import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.http.Caller;
import dev.certrealm.servlet.PkiFilter;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.Objects;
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

  /** The last token that the application has made for the certificate's own user. */
  private static final String OWN_TOKEN = PkiLoginFilter.class.getName() + ".ownToken";

  private static final String IS_OUTERMOST = PkiLoginFilter.class.getName() + ".isOutermost";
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
    Object outer = request.getAttribute(IS_OUTERMOST);
    Authentication present = contexts.getContext().getAuthentication();
    // A forward or an include starts within another dispatch, and keeps a user who was set there.
    boolean keepsUser = outer != null && present != null && !(present instanceof PkiAuthentication);
    if (!keepsUser && request.getAttribute(OUTRANKED) == null) {
      logIn(caller, request);
    }
    request.setAttribute(IS_OUTERMOST, outer == null);
    try {
      chain.doFilter(request, response);
    } finally {
      noteOtherUser(request);
      request.setAttribute(IS_OUTERMOST, outer);
    }
  }

  /**
   * The certificate's user is not outranked by one who is set only for a forward or an include, nor
   * by itself in another token.
   */
  private void noteOtherUser(ServletRequest request) {
    if (Boolean.TRUE.equals(request.getAttribute(IS_OUTERMOST))) {
      Authentication user = contexts.getContext().getAuthentication();
      if (user != null && !(user instanceof PkiAuthentication)) {
        boolean isOwn = Objects.equals(user.getPrincipal(), request.getAttribute(PkiFilter.RESULT));
        request.setAttribute(isOwn ? OWN_TOKEN : OUTRANKED, user);
      }
    }
  }

  private void logIn(Caller caller, HttpServletRequest request) {
    var user = PkiAuthentication.of(caller, rolePrefix, contexts.getContext().getAuthentication());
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

  /** Stands behind the other log-ins, since one may clear the context before the dispatch ends. */
  final class OtherUserFilter implements Filter {
    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
        throws IOException, ServletException {
      noteOtherUser(request);
      // The filter that made that token has not run again, and what it took away must stay away.
      if (request.getAttribute(OWN_TOKEN) instanceof Authentication earlier
          && contexts.getContext().getAuthentication() instanceof PkiAuthentication user) {
        setUser(user.limitedTo(earlier));
      }
      chain.doFilter(request, response);
    }
  }
}
