package dev.certrealm.spring;

import dev.certrealm.Rejected;
import dev.certrealm.delegation.TokenStoreException;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.http.PkiResponse;
import dev.certrealm.internal.http.Caller;
import dev.certrealm.internal.http.HandlerBridges;
import dev.certrealm.internal.http.MockCaller;
import java.io.ByteArrayInputStream;
import java.util.concurrent.Callable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.ReactiveSecurityContextHolder;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Authenticates each exchange, and makes its user Spring Security's. */
record PkiWebFilter(
    PkiHandler handler,
    ExchangeReader reader,
    boolean requiresCertificate,
    boolean servesRoutes,
    String rolePrefix)
    implements WebFilter {
  private static final Logger LOG = LoggerFactory.getLogger(PkiReactiveLogin.class);

  @Override
  public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
    HandlerBridges.FORWARDED_HEADER
        .get()
        .apply(handler)
        .ifPresent(header -> varyBy(header, exchange.getResponse()));
    MockCaller mock = ExchangeReader.mockCallerOf(exchange);
    PkiRequest.Builder read = reader.read(exchange.getRequest(), mock);
    PkiRequest request = read.build();
    if (servesRoutes && HandlerBridges.IS_ROUTE.get().test(handler, request)) {
      // The body is gathered first, so that a slow client holds no thread.
      return ExchangeReader.bodyOf(exchange.getRequest())
          .map(body -> read.body(() -> new ByteArrayInputStream(body)).build())
          .flatMap(whole -> offTheEventLoop(() -> handler.handle(whole).orElseThrow()))
          .flatMap(answer -> send(answer, exchange));
    }
    return offTheEventLoop(() -> Caller.of(handler, request, mock))
        .onErrorResume(
            TokenStoreException.class,
            e -> {
              LOG.warn("Cannot answer {}: {}", request, e.getMessage(), e.getCause());
              return send(PkiResponse.unavailable(), exchange).then(Mono.empty());
            })
        .flatMap(caller -> admit(caller, exchange, chain));
  }

  /** Revocation servers, token stores, look-ups and listeners may all block. */
  private static <T> Mono<T> offTheEventLoop(Callable<T> work) {
    return Mono.fromCallable(work).subscribeOn(Schedulers.boundedElastic());
  }

  private Mono<Void> admit(Caller caller, ServerWebExchange exchange, WebFilterChain chain) {
    exchange.getAttributes().put(PkiReactiveLogin.RESULT, caller.result());
    ServerWebExchange validated = ValidatedRequest.in(exchange, caller);
    if (!(caller.result() instanceof Rejected rejected)) {
      return continueAs(PkiAuthentication.of(caller, rolePrefix, null), validated, chain);
    }
    return rejected.reason() == Reason.NO_CERTIFICATE && !requiresCertificate
        ? chain.filter(validated)
        : send(PkiResponse.unauthorized(rejected.reason()), exchange);
  }

  private static Mono<Void> continueAs(
      Authentication user, ServerWebExchange exchange, WebFilterChain chain) {
    return Mono.defer(() -> chain.filter(exchange))
        .contextWrite(ReactiveSecurityContextHolder.withAuthentication(user));
  }

  /** A cache must not give one client's page to another (RFC 9440, section 2.4). */
  private static void varyBy(String header, ServerHttpResponse response) {
    response.beforeCommit(
        () -> Mono.fromRunnable(() -> response.getHeaders().add(HttpHeaders.VARY, header)));
  }

  private static Mono<Void> send(PkiResponse answer, ServerWebExchange exchange) {
    ServerHttpResponse response = exchange.getResponse();
    response.setRawStatusCode(answer.status());
    answer.headers().forEach(response.getHeaders()::set);
    return response.writeWith(
        Mono.fromSupplier(() -> response.bufferFactory().wrap(answer.body())));
  }
}
