package dev.certrealm.spring;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.http.HandlerBridges;
import dev.certrealm.internal.http.MockCaller;
import dev.certrealm.internal.http.Peer;
import dev.certrealm.internal.path.ClientRequest;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpRequestDecorator;
import org.springframework.http.server.reactive.SslInfo;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Turns a WebFlux request into a {@link PkiRequest}, trusting only what the connection says. */
record ExchangeReader(boolean trustsHandshake) {
  /** Returns the test kit's caller, which only a request that came from no server can have. */
  static @Nullable MockCaller mockCallerOf(ServerWebExchange exchange) {
    return exchange.getAttribute(MockCaller.ATTRIBUTE) instanceof MockCaller mock
            && serversOwn(exchange.getRequest()) == null
        ? mock
        : null;
  }

  /** Gathers the body, or enough of it for the handler to see that it is too long. */
  static Mono<byte[]> bodyOf(ServerHttpRequest request) {
    return DataBufferUtils.join(
            DataBufferUtils.takeUntilByteCount(
                request.getBody(), HandlerBridges.MOST_BODY_BYTES + 1L))
        .map(
            buffer -> {
              byte[] bytes = new byte[buffer.readableByteCount()];
              DataBufferUtils.release(buffer.read(bytes));
              return bytes;
            })
        .defaultIfEmpty(new byte[0]);
  }

  PkiRequest.Builder read(ServerHttpRequest request, @Nullable MockCaller mock) {
    // HttpHeaders.get has another signature in Spring 7 than in 6, and headerSet has not.
    Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    request.getHeaders().headerSet().forEach(each -> headers.put(each.getKey(), each.getValue()));
    String query = request.getURI().getRawQuery();
    String path = request.getPath().pathWithinApplication().value();
    PkiRequest.Builder read =
        PkiRequest.builder(request.getMethod().name(), query == null ? path : path + "?" + query)
            .headers(headers::get);

    Object own = serversOwn(request);
    if (mock != null) {
      mock.peer().describeIn(read, trustsHandshake);
    } else if (own != null && own.getClass().getName().startsWith("reactor.netty.")) {
      ReactorNetty.peerOf(own).describeIn(read, trustsHandshake);
    } else {
      SslInfo tls = request.getSslInfo();
      List<X509Certificate> claimed = Peer.chainOf(tls == null ? null : tls.getPeerCertificates());
      boolean mayBeHandshake =
          trustsHandshake
              && "https".equals(request.getURI().getScheme())
              && Peer.CONTAINER_HEADERS.stream().noneMatch(headers::containsKey);
      if (claimed.isEmpty() || mayBeHandshake) {
        new Peer(null, claimed, null).describeIn(read, trustsHandshake);
      } else {
        HandlerBridges.CONNECTION.get().accept(read, ExchangeReader::refuseSslInfo);
      }
    }
    return read;
  }

  private static ClientRequest refuseSslInfo() throws FaultException {
    throw new FaultException(
        Reason.UNTRUSTED_PROXY,
        "the server is not Reactor Netty, so the request's certificate may have come from a header;"
            + " if the server itself ends TLS, call trustContainerHandshake(); in a test with a"
            + " mock server, use PkiWebTestClient.certificate");
  }

  /** Looks beneath every decorator, since those rewrite the address and the certificates. */
  private static @Nullable Object serversOwn(ServerHttpRequest request) {
    try {
      return ServerHttpRequestDecorator.getNativeRequest(request);
    } catch (IllegalStateException | IllegalArgumentException noServer) {
      return null;
    }
  }
}
