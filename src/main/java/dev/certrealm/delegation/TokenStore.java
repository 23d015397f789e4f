package dev.certrealm.delegation;

import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.internal.tokens.JdbcTokenStore;
import dev.certrealm.internal.tokens.MemoryTokenStore;
import dev.certrealm.internal.tokens.TokenStorage;
import java.util.Objects;
import javax.sql.DataSource;

/** Where tokens are kept, as hashes. Thread-safe. */
public abstract sealed class TokenStore {
  private final TokenStorage storage;

  private TokenStore(TokenStorage storage) {
    this.storage = storage;
  }

  /**
   * Returns a store for one process. When it is full it refuses new tokens, and drops no live one.
   * A chain of over 8 KiB takes the room of several.
   */
  public static TokenStore inMemory(int mostTokens) {
    if (mostTokens < 1) {
      throw new IllegalArgumentException("a store needs room for a token, not for " + mostTokens);
    }
    return new Of(new MemoryTokenStore(mostTokens));
  }

  /**
   * Returns a store that replicas share, and creates its tables if they are absent. If the database
   * is down now, that is logged and tried again at each use. A use waits five seconds at most.
   *
   * @param dataSource one whose connections are in no transaction of the application's. They are
   *     asked for on the store's own threads.
   * @throws ConfigurationException if the tables are of a later release
   */
  public static TokenStore jdbc(DataSource dataSource) {
    return new Of(new JdbcTokenStore(Objects.requireNonNull(dataSource, "dataSource")));
  }

  TokenStorage storage() {
    return storage;
  }

  private static final class Of extends TokenStore {
    Of(TokenStorage storage) {
      super(storage);
    }
  }
}
