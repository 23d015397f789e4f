package dev.certrealm.delegation;

import dev.certrealm.diagnostics.ConfigurationException;
import java.util.Objects;
import java.util.Optional;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Where tokens are kept, as hashes. Thread-safe. */
public abstract sealed class TokenStore permits MemoryTokenStore, JdbcTokenStore {
  TokenStore() {}

  /**
   * Returns a store for one process. When it is full it refuses new tokens, and drops no live one.
   * A chain of over 8 KiB takes the room of several.
   */
  public static TokenStore inMemory(int mostTokens) {
    if (mostTokens < 1) {
      throw new IllegalArgumentException("a store needs room for a token, not for " + mostTokens);
    }
    return new MemoryTokenStore(mostTokens);
  }

  /**
   * Returns a store that replicas share, and creates its tables if they are absent. If the database
   * is down now, that is logged and tried again at each use.
   *
   * @param dataSource one whose connections are in no transaction of the application's
   * @throws ConfigurationException if the tables are of a later release
   */
  public static TokenStore jdbc(DataSource dataSource) {
    return JdbcTokenStore.open(Objects.requireNonNull(dataSource, "dataSource"));
  }

  abstract void add(StoredToken token, long nowMillis);

  /** Returns the token, even if it has expired. */
  abstract Optional<StoredToken> find(String hash);

  /** Returns whether a live token was removed. */
  abstract boolean remove(String hash, long nowMillis);

  /** Removes a user's live tokens, in every realm if that is null, and returns their number. */
  abstract int removeAllOf(String principal, @Nullable String realm, long nowMillis);
}
