package dev.certrealm.testing;

import dev.certrealm.Authenticated;
import dev.certrealm.internal.http.MockCaller;
import java.util.List;
import java.util.Objects;
import org.springframework.test.web.servlet.request.RequestPostProcessor;

/**
 * Says who a MockMvc request is from. The application's filter chain needs no change.
 *
 * <pre>{@code
 * mvc.perform(get("/admin").with(PkiMockMvc.user("alice", "admin")));
 * }</pre>
 */
public final class PkiMockMvc {
  private PkiMockMvc() {}

  /** Presents the certificate as a handshake would, for the application's realms to validate. */
  public static RequestPostProcessor certificate(TestCertificate presented) {
    return from(new MockCaller(presented.chain(), null));
  }

  /** Makes the caller a user with these roles. No realm is asked. */
  public static RequestPostProcessor user(String principal, String... roles) {
    return user(TestResults.authenticated(principal, roles));
  }

  /** Makes the caller this user, from {@link TestResults} say. No realm is asked. */
  public static RequestPostProcessor user(Authenticated user) {
    return from(new MockCaller(List.of(), Objects.requireNonNull(user, "user")));
  }

  private static RequestPostProcessor from(MockCaller caller) {
    return request -> {
      request.setAttribute(MockCaller.ATTRIBUTE, caller);
      return request;
    };
  }
}
