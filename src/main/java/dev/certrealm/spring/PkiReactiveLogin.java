package dev.certrealm.spring;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.http.PkiHandler;
import java.util.Objects;
import org.springframework.security.config.web.server.SecurityWebFiltersOrder;
import org.springframework.security.config.web.server.ServerHttpSecurity;

/**
 * Adds log-in by certificate to WebFlux's {@code SecurityWebFilterChain}. The principal is the
 * {@link Authenticated} user, and each role is an authority with the role prefix. A bad certificate
 * gets a 401, whatever else the request has. Nothing is kept in the session, and nothing that may
 * block runs on the event loop. Thread-safe.
 *
 * <pre>{@code
 * PkiReactiveLogin.builder(config.handler()).build().addTo(http).build();
 * }</pre>
 */
public final class PkiReactiveLogin {
  /** The name of the exchange's attribute that holds the {@link AuthenticationResult}. */
  public static final String RESULT = "dev.certrealm.result";

  private final PkiWebFilter filter;

  private PkiReactiveLogin(PkiWebFilter filter) {
    this.filter = filter;
  }

  /** Starts a log-in that requires a certificate, and serves no route. */
  public static Builder builder(PkiHandler handler) {
    return new Builder(Objects.requireNonNull(handler, "handler"));
  }

  /** Adds its filters to the chain, and returns {@code http}. */
  public ServerHttpSecurity addTo(ServerHttpSecurity http) {
    // The routes' callers have no CSRF token; all other requests still need theirs.
    return http.addFilterBefore(filter, SecurityWebFiltersOrder.CSRF)
        .addFilterAfter(
            (exchange, chain) -> chain.filter(new PrincipalExchange(exchange)),
            SecurityWebFiltersOrder.SECURITY_CONTEXT_SERVER_WEB_EXCHANGE);
  }

  /** Builds a {@link PkiReactiveLogin}. Not thread-safe. */
  public static final class Builder {
    private final PkiHandler handler;
    private boolean requiresCertificate = true;
    private boolean servesRoutes;
    private boolean trustsHandshake;
    private String rolePrefix = "ROLE_";

    private Builder(PkiHandler handler) {
      this.handler = handler;
    }

    /**
     * With false, a request that has no certificate goes on to the chain's other log-ins and its
     * rules. One with a bad certificate never does. The default is true.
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
     * Lets realms with no trust of their own take the connection's certificate and, on a server
     * other than Reactor Netty, lets any realm take it from the request's {@code SslInfo}.
     * <strong>Call it only if the server itself ends TLS, and checks clients against your CAs
     * alone.</strong>
     */
    public Builder trustContainerHandshake() {
      this.trustsHandshake = true;
      return this;
    }

    /** Sets what stands before a role in its authority. The default is {@code ROLE_}. */
    public Builder rolePrefix(String prefix) {
      this.rolePrefix = Objects.requireNonNull(prefix, "prefix");
      return this;
    }

    /** Returns the log-in. */
    public PkiReactiveLogin build() {
      return new PkiReactiveLogin(
          new PkiWebFilter(
              handler,
              new ExchangeReader(trustsHandshake),
              requiresCertificate,
              servesRoutes,
              rolePrefix));
    }
  }
}
