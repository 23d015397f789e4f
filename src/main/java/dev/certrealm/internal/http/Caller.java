package dev.certrealm.internal.http;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.http.PkiRequest;
import java.security.cert.X509Certificate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a filter has found out about a request's caller.
 *
 * @param hasToken whether the result is a bearer token's, whose holder has shown no private key
 */
public record Caller(AuthenticationResult result, boolean hasToken) {
  /** The name of the request attribute that holds it. */
  public static final String ATTRIBUTE = Caller.class.getName();

  /** The request attribute that is set once Spring Security has the say on who the user is. */
  public static final String RUN_BY_SPRING = ATTRIBUTE + ".spring";

  /** Asks the handler, unless a test has named a ready-made user. It may block. */
  public static Caller of(PkiHandler handler, PkiRequest request, @Nullable MockCaller mock) {
    Authenticated readyMade = mock == null ? null : mock.user();
    return readyMade != null
        ? new Caller(readyMade, false)
        : new Caller(
            handler.authenticate(request), HandlerBridges.HAS_TOKEN.get().test(handler, request));
  }

  /**
   * Returns the validated path, or null if there is none. It stands in for the connection's chain,
   * which behind a proxy is the proxy's own.
   */
  public X509Certificate @Nullable [] validatedChain() {
    List<X509Certificate> chain = result instanceof Authenticated user ? user.chain() : List.of();
    return chain.isEmpty() ? null : chain.toArray(X509Certificate[]::new);
  }
}
