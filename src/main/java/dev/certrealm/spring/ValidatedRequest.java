package dev.certrealm.spring;

import dev.certrealm.internal.http.Caller;
import java.security.cert.X509Certificate;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.http.server.reactive.SslInfo;
import org.springframework.web.server.ServerWebExchange;

/** A request whose certificates are the validated path, in place of the connection's. */
final class ValidatedRequest extends ServerHttpRequestDecorator {
  private final Caller caller;

  private ValidatedRequest(ServerHttpRequest request, Caller caller) {
    super(request);
    this.caller = caller;
  }

  static ServerWebExchange in(ServerWebExchange exchange, Caller caller) {
    return caller.hasToken()
        ? exchange
        : exchange.mutate().request(new ValidatedRequest(exchange.getRequest(), caller)).build();
  }

  @Override
  public @Nullable SslInfo getSslInfo() {
    SslInfo connection = super.getSslInfo();
    if (connection == null && caller.validatedChain() == null) {
      return null;
    }
    return new SslInfo() {
      @Override
      public @Nullable String getSessionId() {
        return connection == null ? null : connection.getSessionId();
      }

      @Override
      public X509Certificate @Nullable [] getPeerCertificates() {
        return caller.validatedChain();
      }
    };
  }
}
