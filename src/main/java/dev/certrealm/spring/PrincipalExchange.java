package dev.certrealm.spring;

import dev.certrealm.Authenticated;
import java.security.Principal;
import java.util.stream.Stream;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.ServerWebExchangeDecorator;
import reactor.core.publisher.Mono;

/**
 * Makes {@code @AuthenticationPrincipal Authenticated} work. WebFlux fills every parameter that is
 * a {@link Principal} from the exchange, whatever its annotation, and would pass the {@code
 * Authentication} and fail. The order of its resolvers cannot be changed.
 */
final class PrincipalExchange extends ServerWebExchangeDecorator {
  private static final String HANDLER =
      "org.springframework.web.reactive.HandlerMapping.bestMatchingHandler";

  PrincipalExchange(ServerWebExchange exchange) {
    super(exchange);
  }

  @Override
  @SuppressWarnings("unchecked") // The caller chooses T, as in every exchange.
  public <T extends Principal> Mono<T> getPrincipal() {
    if (getAttribute(HANDLER) instanceof HandlerMethod method
        && Stream.of(method.getMethodParameters()).anyMatch(PrincipalExchange::takesOurUser)) {
      return super.getPrincipal().ofType(PkiAuthentication.class).map(it -> (T) it.getPrincipal());
    }
    return super.getPrincipal();
  }

  private static boolean takesOurUser(MethodParameter parameter) {
    ResolvableType type = ResolvableType.forMethodParameter(parameter);
    return Authenticated.class.equals(type.resolve())
        || Authenticated.class.equals(type.resolveGeneric(0));
  }
}
