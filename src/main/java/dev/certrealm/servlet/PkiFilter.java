package dev.certrealm.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.Rejected;
import dev.certrealm.delegation.TokenStoreException;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.http.PkiResponse;
import dev.certrealm.internal.http.Caller;
import dev.certrealm.internal.http.HandlerBridges;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Logs each request in by its certificate, so that {@code getUserPrincipal} and {@code
 * isUserInRole} work. A rejected caller gets a 401 and goes no further. Nothing is kept in the HTTP
 * session. Map it to every dispatcher type, with async support. Thread-safe.
 */
public final class PkiFilter implements Filter {
  /** The name of the request attribute that holds the {@link AuthenticationResult}. */
  public static final String RESULT = "dev.certrealm.result";

  private static final Logger LOG = LoggerFactory.getLogger(PkiFilter.class);
  private static final AtomicLong FILTERS = new AtomicLong();

  // An attribute for this filter alone, since a filter with other realms may have set RESULT.
  private final String ownResult = RESULT + "." + FILTERS.incrementAndGet();

  private final PkiHandler handler;
  private final RequestReader reader;
  private final @Nullable String forwardedHeader;
  private final boolean requiresCertificate;
  private final boolean servesRoutes;

  private PkiFilter(Builder builder) {
    this.handler = builder.handler;
    this.forwardedHeader = HandlerBridges.FORWARDED_HEADER.get().apply(handler).orElse(null);
    this.reader =
        new RequestReader(
            forwardedHeader != null, builder.trustsHandshake, builder.trustsRemoteAddress);
    this.requiresCertificate = builder.requiresCertificate;
    this.servesRoutes = builder.servesRoutes;
  }

  /** Starts a filter that requires a certificate, and serves no route. */
  public static Builder builder(PkiHandler handler) {
    return new Builder(Objects.requireNonNull(handler, "handler"));
  }

  @Override
  public void doFilter(ServletRequest in, ServletResponse out, FilterChain chain)
      throws IOException, ServletException {
    if (!(in instanceof HttpServletRequest request && out instanceof HttpServletResponse plain)) {
      throw new ServletException("PkiFilter takes only HTTP requests");
    }
    HttpServletResponse response =
        forwardedHeader == null ? plain : new VaryingResponse(plain, forwardedHeader);
    // A forward, an error page or an async dispatch reuses the result of the first dispatch.
    Caller caller = (Caller) request.getAttribute(ownResult);
    if (caller == null) {
      PkiRequest read = reader.read(request);
      Optional<PkiResponse> answer = route(read, request.getDispatcherType());
      if (answer.isPresent()) {
        send(answer.get(), request, response);
        return;
      }
      try {
        caller = Caller.of(handler, read, RequestReader.mockCallerOf(request));
      } catch (TokenStoreException e) {
        LOG.warn("Cannot answer {}: {}", read, e.getMessage(), e.getCause());
        send(PkiResponse.unavailable(), request, response);
        return;
      }
      request.setAttribute(ownResult, caller);
    }
    AuthenticationResult result = caller.result();
    request.setAttribute(RESULT, result);
    request.setAttribute(Caller.ATTRIBUTE, caller);
    RequestReader.showValidatedChain(caller, request);

    if (result instanceof Authenticated user) {
      // Boot registers a filter bean behind Spring Security too, where another user may have logged
      // in.
      boolean isSprings = request.getAttribute(Caller.RUN_BY_SPRING) != null;
      chain.doFilter(isSprings ? request : new LoggedInRequest(request, response, user), response);
    } else if (((Rejected) result).reason() == Reason.NO_CERTIFICATE && !requiresCertificate) {
      chain.doFilter(request, response);
    } else {
      send(PkiResponse.unauthorized(((Rejected) result).reason()), request, response);
    }
  }

  private Optional<PkiResponse> route(PkiRequest request, DispatcherType dispatch) {
    return servesRoutes && dispatch == DispatcherType.REQUEST
        ? handler.handle(request)
        : Optional.empty();
  }

  /**
   * Avoids {@code sendError}, which would run the application's error page for a rejected caller.
   */
  private static void send(
      PkiResponse answer, HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    if (response.isCommitted() || request.getDispatcherType() == DispatcherType.INCLUDE) {
      throw new ServletException(
          "it is too late to answer "
              + answer.status()
              + "; map PkiFilter to the request that began this response");
    }
    response.resetBuffer();
    response.setStatus(answer.status());
    answer.headers().forEach(response::setHeader);
    try {
      response.getOutputStream().write(answer.body());
    } catch (IllegalStateException writerIsInUse) {
      response.getWriter().write(new String(answer.body(), UTF_8));
    }
  }

  /** Builds a {@link PkiFilter}. Not thread-safe. */
  public static final class Builder {
    private final PkiHandler handler;
    private boolean requiresCertificate = true;
    private boolean servesRoutes;
    private boolean trustsHandshake;
    private boolean trustsRemoteAddress;

    private Builder(PkiHandler handler) {
      this.handler = handler;
    }

    /**
     * With false, a request that has no certificate goes on with no user, to a password log-in say.
     * One with a bad certificate never does. The default is true.
     */
    public Builder requireCertificate(boolean require) {
      this.requiresCertificate = require;
      return this;
    }

    /** Answers the handler's routes, such as {@code /_security/_authenticate}. */
    public Builder serveRoutes() {
      this.servesRoutes = true;
      return this;
    }

    /**
     * Lets realms with no trust of their own take the connection's certificate and, in a container
     * other than Tomcat and Jetty, lets any realm take it from the request's attribute.
     * <strong>Call it only if the container itself ends TLS, and checks clients against your CAs
     * alone.</strong>
     */
    public Builder trustContainerHandshake() {
      this.trustsHandshake = true;
      return this;
    }

    /**
     * In a container other than Tomcat and Jetty, checks {@code proxy.trusted_addresses} against
     * {@code getRemoteAddr()}; by default no address matches there. <strong>Call it only if the
     * container takes that address from no header.</strong>
     */
    public Builder trustRemoteAddress() {
      this.trustsRemoteAddress = true;
      return this;
    }

    /** Returns the filter. */
    public PkiFilter build() {
      return new PkiFilter(this);
    }
  }
}
