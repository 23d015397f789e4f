package dev.certrealm.spring;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.servlet.Browser;
import dev.certrealm.servlet.Site;
import dev.certrealm.testing.TestCertificate;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContextBuilder;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import javax.net.ssl.SSLException;
import org.springframework.http.server.reactive.ReactorHttpHandlerAdapter;
import org.springframework.http.server.reactive.SslInfo;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.server.WebFilterChainProxy;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.adapter.WebHttpHandlerBuilder;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

/** A WebFlux application that says who its user is, on Reactor Netty with mutual TLS. */
public final class ReactiveApp implements AutoCloseable {
  private final Site site;
  private final DisposableServer server;

  ReactiveApp(Site site, WebFilter... filters) throws SSLException {
    this.site = site;
    TestCertificate own = site.ca.server().validFor(Duration.ofDays(3650)).issue();
    var tls =
        SslContextBuilder.forServer(own.keyPair().getPrivate(), own.chain())
            .trustManager(site.ca.certificate())
            .clientAuth(ClientAuth.OPTIONAL)
            .build();
    var handler = WebHttpHandlerBuilder.webHandler(ReactiveApp::answer).filter(filters).build();
    this.server =
        HttpServer.create()
            .host("127.0.0.1")
            // As if a header named the address.
            .forwarded(
                (info, request) -> info.withRemoteAddress(new InetSocketAddress(Site.FAR_PROXY, 1)))
            .secure(spec -> spec.sslContext(tls))
            .handle(new ReactorHttpHandlerAdapter(handler))
            .bindNow();
  }

  /** Returns Spring Security's filter, for a chain in which /admin needs that role. */
  public static WebFilter security(
      PkiReactiveLogin.Builder login, UnaryOperator<ServerHttpSecurity> rest) {
    return new WebFilterChainProxy(
        rest.apply(login.build().addTo(ServerHttpSecurity.http()))
            .authorizeExchange(
                rules -> rules.pathMatchers("/admin").hasRole("admin").anyExchange().permitAll())
            .build());
  }

  /** Answers with the user and its authorities or, for /chain, with the request's certificates. */
  public static Mono<Void> answer(ServerWebExchange exchange) {
    SslInfo tls = exchange.getRequest().getSslInfo();
    Mono<String> text =
        exchange.getRequest().getPath().value().equals("/chain")
            ? Mono.justOrEmpty(tls.getPeerCertificates())
                .map(chain -> chain.length + " from " + chain[0].getSubjectX500Principal())
            : exchange.<Authentication>getPrincipal().map(ReactiveApp::describe);
    var response = exchange.getResponse();
    return response.writeWith(
        text.defaultIfEmpty("nobody").map(it -> response.bufferFactory().wrap(it.getBytes(UTF_8))));
  }

  private static String describe(Authentication user) {
    List<String> authorities = user.getAuthorities().stream().map(it -> it.getAuthority()).toList();
    return user.getName() + " " + authorities;
  }

  Browser as(TestCertificate presented) {
    return site.browser(server.port(), presented);
  }

  @Override
  public void close() {
    server.disposeNow();
  }
}
