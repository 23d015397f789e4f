package dev.certrealm.http;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.delegation.Delegation;
import dev.certrealm.delegation.Delegator;
import dev.certrealm.delegation.TokenStoreException;
import dev.certrealm.delegation.TrustedProxy;
import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.http.HandlerBridges;
import dev.certrealm.internal.path.TlsLayer;
import dev.certrealm.internal.proxy.ProxyCheck;
import dev.certrealm.internal.realm.Authenticator;
import dev.certrealm.internal.realm.Monitored;
import dev.certrealm.internal.realm.Realm;
import dev.certrealm.internal.tls.TlsBuilderAccess;
import dev.certrealm.internal.tokens.TokenRules;
import dev.certrealm.tls.TlsConfig;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Authenticates HTTP requests, and serves {@code /_security/_authenticate}, {@code
 * /_security/delegate_pki} and {@code /_security/oauth2/token}. It logs why each rejected caller
 * was rejected. Thread-safe.
 */
public final class PkiHandler {
  private static final Logger LOG = LoggerFactory.getLogger(PkiHandler.class);

  static {
    HandlerBridges.FORWARDED_HEADER.set(
        handler -> Optional.ofNullable(handler.proxy).map(proxy -> proxy.forwarded().header()));
    HandlerBridges.HAS_TOKEN.set(
        (handler, request) -> !handler.callers.tokensIn(request).isEmpty());
    HandlerBridges.IS_ROUTE.set((handler, request) -> handler.routeOf(request).isPresent());
    HandlerBridges.STANDALONE.set(PkiHandler::handleStandalone);
  }

  private final Callers callers;
  private final @Nullable ProxyCheck proxy;
  private final Map<String, Route> routes;
  private final Route clearCache;

  private PkiHandler(Builder builder, Delegation delegation) {
    this.proxy = builder.proxy;
    this.callers = new Callers(delegation, proxy);
    TokenRoutes tokens = new TokenRoutes(delegation, callers, builder.delegatorHook);
    Authenticator inner = Authenticator.of(builder.authenticator);
    OperatorRoutes operators =
        new OperatorRoutes(
            inner,
            new Monitored(inner.realms(), List.copyOf(builder.contexts), inner.clock()),
            callers,
            builder.operatorRoles);
    this.clearCache = new Route("POST", operators::clearCache);
    this.routes =
        Map.of(
            "/_ssl/certificates",
            new Route("GET", operators::listCertificates),
            "/_security/_authenticate",
            new Route("GET", this::describeCaller),
            "/_xpack/security/_authenticate",
            new Route("GET", this::describeCaller),
            "/_security/delegate_pki",
            new Route("POST", tokens::delegate),
            "/_security/oauth2/token",
            new Route("DELETE", tokens::end));
  }

  /** Starts a handler over the authenticator's realms. */
  public static Builder builder(PkiAuthenticator authenticator) {
    return new Builder(Objects.requireNonNull(authenticator, "authenticator"));
  }

  /**
   * Says who the caller is: the holder of its bearer token; else, from the trusted proxy, the
   * client in the forwarded header; else the connection's own certificate.
   *
   * @throws TokenStoreException if a token cannot be looked up; answer {@link
   *     PkiResponse#unavailable()}
   */
  public AuthenticationResult authenticate(PkiRequest request) {
    return callers.authenticate(request);
  }

  /** Answers a request for one of the routes. For any other path it returns nothing. */
  public Optional<PkiResponse> handle(PkiRequest request) {
    return routeOf(request).map(route -> finish(answer(route, request), request));
  }

  private Optional<Route> routeOf(PkiRequest request) {
    return Optional.ofNullable(
        OperatorRoutes.CLEAR_CACHE.matcher(request.path()).matches()
            ? clearCache
            : routes.get(request.path().replaceFirst("/$", "")));
  }

  /** Inside an application {@code /} is the application's page, so only here is it a route. */
  private PkiResponse handleStandalone(PkiRequest request) {
    if (request.path().equals("/")) {
      // Elastic's clients ping with HEAD.
      String method = request.method().equals("HEAD") ? "HEAD" : "GET";
      return finish(answer(new Route(method, this::describeServer), request), request);
    }
    return handle(request)
        .orElseGet(
            () ->
                finish(
                    PkiResponse.error(
                        404, "resource_not_found_exception", "try GET /_security/_authenticate"),
                    request));
  }

  /** Elastic's clients throw on a successful answer that lacks this header. */
  private static PkiResponse finish(PkiResponse response, PkiRequest request) {
    return response.withHeader("X-Elastic-Product", "Elasticsearch").pretty(request.wantsPretty());
  }

  private static PkiResponse answer(Route route, PkiRequest request) {
    if (!route.method().equals(request.method())) {
      return PkiResponse.error(405, "method_not_allowed_exception", "use " + route.method())
          .withHeader("Allow", route.method());
    }
    try {
      return route.action().answer(request);
    } catch (EarlyResponse early) {
      return early.response();
    } catch (TokenStoreException e) {
      LOG.warn("Cannot answer {}: {}", request, e.getMessage(), e.getCause());
      return PkiResponse.unavailable();
    }
  }

  private PkiResponse describeCaller(PkiRequest request) throws EarlyResponse {
    Authenticated caller = callers.require(request);
    return PkiResponse.of(
        200, UserJson.of(caller, callers.tokensIn(request).isEmpty() ? "realm" : "token"));
  }

  private PkiResponse describeServer(PkiRequest request) throws EarlyResponse {
    callers.require(request);
    return PkiResponse.of(200, ServerJson.create());
  }

  private record Route(String method, Action action) {}

  private interface Action {
    PkiResponse answer(PkiRequest request) throws EarlyResponse;
  }

  /** Builds a {@link PkiHandler}. Not thread-safe. */
  public static final class Builder {
    private final PkiAuthenticator authenticator;
    private final List<TlsLayer> contexts = new ArrayList<>();
    private Set<String> operatorRoles = Set.of("superuser");
    private @Nullable Delegation delegation;
    private @Nullable ProxyCheck proxy;
    private Function<PkiRequest, Optional<Delegator>> delegatorHook = request -> Optional.empty();

    private Builder(PkiAuthenticator authenticator) {
      this.authenticator = authenticator;
    }

    /** Sets who may delegate, and where tokens are kept. The default is that of its builder. */
    public Builder delegation(Delegation overTheSameAuthenticator) {
      this.delegation = Objects.requireNonNull(overTheSameAuthenticator, "delegation");
      return this;
    }

    /** Takes certificates that this proxy forwards. By default no header is looked at. */
    public Builder proxy(TrustedProxy trusted) {
      this.proxy = ProxyCheck.OF.get().apply(Objects.requireNonNull(trusted, "trusted"));
      return this;
    }

    /**
     * Lets the application authenticate delegators in its own way, by a password say. The token
     * routes ask it first, unless there is a bearer token. If it returns nothing, the caller's
     * certificate decides; if it throws, the caller is rejected.
     */
    public Builder delegatorHook(Function<PkiRequest, Optional<Delegator>> hook) {
      this.delegatorHook = Objects.requireNonNull(hook, "hook");
      return this;
    }

    /**
     * Sets who may call the operators' routes. The default is {@code superuser}; with none, nobody
     * may.
     */
    public Builder operatorRoles(String... roles) {
      this.operatorRoles = Set.copyOf(List.of(roles));
      return this;
    }

    /**
     * Adds a TLS context, whose certificates {@code /_ssl/certificates} lists beside the realms'.
     */
    public Builder tls(TlsConfig context) {
      contexts.add(
          TlsBuilderAccess.LAYER_OF.get().apply(Objects.requireNonNull(context, "context")));
      return this;
    }

    /**
     * Builds it.
     *
     * @throws ConfigurationException if there is a proxy but no realm allows delegation
     */
    public PkiHandler build() {
      Problems problems = new Problems();
      if (proxy != null
          && Authenticator.of(authenticator).realms().stream().noneMatch(Realm::allowsDelegation)) {
        problems.add(
            "proxy.format",
            "no realm takes forwarded certificates",
            "set delegation.enabled: true in each realm that should");
      }
      if (delegation != null && !TokenRules.of(delegation).authenticator().equals(authenticator)) {
        problems.add("", "the delegation is over another authenticator", "build both over one");
      }
      problems.throwIfAny("the handler's settings");
      return new PkiHandler(
          this, delegation != null ? delegation : Delegation.builder(authenticator).build());
    }
  }
}
