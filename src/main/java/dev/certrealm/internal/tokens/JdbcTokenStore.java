package dev.certrealm.internal.tokens;

import dev.certrealm.delegation.TokenStore;
import dev.certrealm.delegation.TokenStoreException;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.diagnostics.Redacted;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tokens in a database that replicas share. Nothing is cached, so an ended token is ended
 * everywhere at once. Names are found by their hashes, so that neither length nor collation
 * matters.
 */
public final class JdbcTokenStore implements TokenStorage {
  private static final Logger LOG = LoggerFactory.getLogger(TokenStore.class);
  private static final String VALUE_TOO_LONG = "22001";
  private static final long SWEEP_MILLIS = TimeUnit.MINUTES.toMillis(1);
  // A replica whose clock is ahead must not remove what is live for the others.
  private static final long GRACE_MILLIS = TimeUnit.MINUTES.toMillis(5);

  private final DatabaseThreads threads;
  private final AtomicLong nextSweep = new AtomicLong(Long.MIN_VALUE);
  private volatile boolean isPrepared;

  public JdbcTokenStore(DataSource dataSource) {
    this.threads = new DatabaseThreads(dataSource);
    try {
      threads.call(this::prepared);
    } catch (SQLException e) {
      LOG.warn(
          "The token store cannot be prepared now; each use will try again", Redacted.copyOf(e));
    }
  }

  @Override
  public void add(StoredToken token, long nowMillis) {
    withDatabase(
        db ->
            db.update(
                "INSERT INTO certrealm_tokens (token_hash, user_hash, realm_hash, expires_at,"
                    + " content) VALUES (?, ?, ?, ?, ?)",
                token.hash(),
                StoredToken.hashOf(token.principal()),
                StoredToken.hashOf(token.realm()),
                token.expiresAtMillis(),
                TokenContent.write(token)));
    sweepIfDue(nowMillis);
  }

  @Override
  public Optional<StoredToken> find(String hash) {
    return withDatabase(
        db ->
            db.firstRow(
                row -> TokenContent.read(hash, row.getLong(1), row.getString(2)),
                "SELECT expires_at, content FROM certrealm_tokens WHERE token_hash = ?",
                hash));
  }

  @Override
  public boolean remove(String hash, long nowMillis) {
    return delete("token_hash = ?", nowMillis, hash) > 0;
  }

  @Override
  public int removeAllOf(String principal, @Nullable String realm, long nowMillis) {
    String user = StoredToken.hashOf(principal);
    return realm == null
        ? delete("user_hash = ?", nowMillis, user)
        : delete("user_hash = ? AND realm_hash = ?", nowMillis, user, StoredToken.hashOf(realm));
  }

  @Override
  public int removeAllIn(String realm, long nowMillis) {
    return delete("realm_hash = ?", nowMillis, StoredToken.hashOf(realm));
  }

  /**
   * Returns how many live tokens it deleted. It deletes expired ones too, since a replica with a
   * slower clock would still accept them.
   */
  private int delete(String condition, long nowMillis, Object... values) {
    String sql = "DELETE FROM certrealm_tokens WHERE " + condition;
    Object[] withTime = Stream.concat(Stream.of(values), Stream.of(nowMillis)).toArray();
    return withDatabase(
        db -> {
          db.update(sql + " AND expires_at <= ?", withTime);
          return db.update(sql, values);
        });
  }

  private void sweepIfDue(long nowMillis) {
    long due = nextSweep.get();
    if (nowMillis >= due && nextSweep.compareAndSet(due, nowMillis + SWEEP_MILLIS)) {
      try {
        threads.call(
            db ->
                db.update(
                    "DELETE FROM certrealm_tokens WHERE expires_at <= ?",
                    nowMillis - GRACE_MILLIS));
      } catch (SQLException e) {
        LOG.warn(
            "Expired tokens could not be removed; a later sweep will try again",
            Redacted.copyOf(e));
      }
    }
  }

  private <T> T withDatabase(Database.Step<Database, T> work) {
    try {
      return threads.call(db -> work.apply(prepared(db)));
    } catch (TokenStoreException e) {
      throw e;
    } catch (SQLException | RuntimeException e) {
      throw TokenStorage.failure(explain(e), Redacted.copyOf(e));
    }
  }

  private static String explain(Exception failure) {
    String state = failure instanceof SQLException sql ? sql.getSQLState() : null;
    if (failure instanceof SQLTimeoutException) {
      return "the token store's database gave no answer in %d seconds; check it"
          .formatted(Database.TIMEOUT_SECONDS);
    } else if (VALUE_TOO_LONG.equals(state)) {
      return "the chain is too long for the column certrealm_tokens.content; on MariaDB and MySQL,"
          + " make that a MEDIUMTEXT";
    }
    return "the token store's database fails (%s%s); check it"
        .formatted(failure.getClass().getSimpleName(), state == null ? "" : ", SQL state " + state);
  }

  /** Returns the database, once it has tables that this release knows. */
  private Database prepared(Database database) throws SQLException {
    if (isPrepared) {
      return database;
    }
    int version = TokenSchema.prepare(database);
    if (version != TokenSchema.VERSION) {
      Problems problems = new Problems();
      problems.add(
          "",
          "certrealm_schema has version %s, and this release knows %s"
              .formatted(version, TokenSchema.VERSION),
          "upgrade certrealm, or use another database");
      throw problems.toException("the token store");
    }
    isPrepared = true;
    return database;
  }
}
