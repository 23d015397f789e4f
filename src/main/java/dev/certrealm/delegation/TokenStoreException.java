package dev.certrealm.delegation;

import dev.certrealm.internal.tokens.TokenStorage;
import org.jspecify.annotations.Nullable;

/** The token store is down or full. Nobody is logged in by it; over HTTP it is a 503. */
public final class TokenStoreException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  static {
    TokenStorage.NEW_EXCEPTION.set(TokenStoreException::new);
  }

  private TokenStoreException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
