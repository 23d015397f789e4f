package dev.certrealm.testing;

import dev.certrealm.Authenticated;
import dev.certrealm.internal.http.MockCaller;
import java.util.List;
import java.util.Objects;
import org.springframework.test.web.reactive.server.WebTestClientConfigurer;
import org.springframework.web.server.WebFilter;

/**
 * Says who a WebTestClient's requests to a mock WebFlux server are from. The application's filter
 * chain needs no change.
 *
 * <pre>{@code
 * client.mutateWith(PkiWebTestClient.user("alice", "admin")).get().uri("/admin").exchange();
 * }</pre>
 */
public final class PkiWebTestClient {
  private PkiWebTestClient() {}

  /** Presents the certificate as a handshake would, for the application's realms to validate. */
  public static WebTestClientConfigurer certificate(TestCertificate presented) {
    return from(new MockCaller(presented.chain(), null));
  }

  /** Makes the caller a user with these roles. No realm is asked. */
  public static WebTestClientConfigurer user(String principal, String... roles) {
    return user(TestResults.authenticated(principal, roles));
  }

  /** Makes the caller this user, from {@link TestResults} say. No realm is asked. */
  public static WebTestClientConfigurer user(Authenticated user) {
    return from(new MockCaller(List.of(), Objects.requireNonNull(user, "user")));
  }

  private static WebTestClientConfigurer from(MockCaller caller) {
    WebFilter naming =
        (exchange, chain) -> {
          // The filter that was added last runs first, and has the last word.
          exchange.getAttributes().putIfAbsent(MockCaller.ATTRIBUTE, caller);
          return chain.filter(exchange);
        };
    return (client, mockServer, connector) -> {
      if (mockServer == null) {
        throw new IllegalStateException(
            "this WebTestClient is not bound to a mock WebFlux server; for a running server,"
                + " connect with TestCa.sslContext(certificate), and for MockMvc use PkiMockMvc");
      }
      mockServer.filters(filters -> filters.add(0, naming));
    };
  }
}
