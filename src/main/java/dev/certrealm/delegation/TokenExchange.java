package dev.certrealm.delegation;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The result of exchanging a chain for a token. Immutable. */
public final class TokenExchange {
  private final AuthenticationResult result;
  private final @Nullable AccessToken token;

  TokenExchange(AuthenticationResult result, @Nullable AccessToken token) {
    this.result = result;
    this.token = token;
  }

  /** Returns the user whom the token stands for, or why there is none. */
  public AuthenticationResult result() {
    return result;
  }

  /** Returns the token, which is there exactly if the result is {@link Authenticated}. */
  public Optional<AccessToken> token() {
    return Optional.ofNullable(token);
  }

  @Override
  public String toString() {
    return "TokenExchange[" + result + "]";
  }
}
