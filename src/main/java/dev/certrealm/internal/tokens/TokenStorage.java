package dev.certrealm.internal.tokens;

import dev.certrealm.delegation.TokenStore;
import dev.certrealm.delegation.TokenStoreException;
import dev.certrealm.internal.Bridge;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** What a {@link TokenStore} does. Thread-safe. */
public interface TokenStorage {
  Bridge<BiFunction<String, @Nullable Throwable, TokenStoreException>> NEW_EXCEPTION =
      new Bridge<>(TokenStoreException.class);

  static TokenStoreException failure(String message, @Nullable Throwable cause) {
    return NEW_EXCEPTION.get().apply(message, cause);
  }

  void add(StoredToken token, long nowMillis);

  /** Returns the token, even if it has expired. */
  Optional<StoredToken> find(String hash);

  /** Returns whether a live token was removed. */
  boolean remove(String hash, long nowMillis);

  /** Removes a user's live tokens, in every realm if that is null, and returns their number. */
  int removeAllOf(String principal, @Nullable String realm, long nowMillis);

  /** Removes a realm's live tokens, and returns their number. */
  int removeAllIn(String realm, long nowMillis);
}
