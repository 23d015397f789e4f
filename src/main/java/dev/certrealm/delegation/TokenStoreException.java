package dev.certrealm.delegation;

import org.jspecify.annotations.Nullable;

/** The token store is down or full. Nobody is logged in by it; over HTTP it is a 503. */
public final class TokenStoreException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  TokenStoreException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
