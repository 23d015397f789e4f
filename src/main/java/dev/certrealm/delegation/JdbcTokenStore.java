package dev.certrealm.delegation;

import dev.certrealm.diagnostics.Problems;
import dev.certrealm.diagnostics.Redacted;
import java.sql.SQLException;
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
final class JdbcTokenStore extends TokenStore {
  private static final Logger LOG = LoggerFactory.getLogger(TokenStore.class);
  private static final long SWEEP_MILLIS = TimeUnit.MINUTES.toMillis(1);
  // A replica whose clock is ahead must not remove what is live for the others.
  private static final long GRACE_MILLIS = TimeUnit.MINUTES.toMillis(5);

  private final Database database;
  private final AtomicLong nextSweep = new AtomicLong(Long.MIN_VALUE);
  private volatile boolean isPrepared;

  private JdbcTokenStore(Database database) {
    this.database = database;
  }

  static JdbcTokenStore open(DataSource dataSource) {
    JdbcTokenStore store = new JdbcTokenStore(new Database(dataSource));
    try {
      store.prepare();
    } catch (SQLException e) {
      LOG.warn(
          "The token store cannot be prepared now; each use will try again", Redacted.copyOf(e));
    }
    return store;
  }

  @Override
  void add(StoredToken token, long nowMillis) {
    ask(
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
  Optional<StoredToken> find(String hash) {
    return ask(
        db ->
            db.firstRow(
                row -> TokenContent.read(hash, row.getLong(1), row.getString(2)),
                "SELECT expires_at, content FROM certrealm_tokens WHERE token_hash = ?",
                hash));
  }

  @Override
  boolean remove(String hash, long nowMillis) {
    return delete("token_hash = ?", nowMillis, hash) > 0;
  }

  @Override
  int removeAllOf(String principal, @Nullable String realm, long nowMillis) {
    String user = StoredToken.hashOf(principal);
    return realm == null
        ? delete("user_hash = ?", nowMillis, user)
        : delete("user_hash = ? AND realm_hash = ?", nowMillis, user, StoredToken.hashOf(realm));
  }

  /** Counts the live ones. The rest go too, since another replica may still take them for live. */
  private int delete(String condition, long nowMillis, Object... values) {
    String sql = "DELETE FROM certrealm_tokens WHERE " + condition;
    Object[] withTime = Stream.concat(Stream.of(values), Stream.of(nowMillis)).toArray();
    ask(db -> db.update(sql + " AND expires_at <= ?", withTime));
    return ask(db -> db.update(sql, values));
  }

  private void sweepIfDue(long nowMillis) {
    long due = nextSweep.get();
    if (nowMillis >= due && nextSweep.compareAndSet(due, nowMillis + SWEEP_MILLIS)) {
      try {
        database.update(
            "DELETE FROM certrealm_tokens WHERE expires_at <= ?", nowMillis - GRACE_MILLIS);
      } catch (SQLException e) {
        LOG.warn(
            "Expired tokens could not be removed; a later sweep will try again",
            Redacted.copyOf(e));
      }
    }
  }

  private <T> T ask(Database.Step<Database, T> question) {
    try {
      if (!isPrepared) {
        prepare();
      }
      return question.apply(database);
    } catch (TokenStoreException e) {
      throw e;
    } catch (SQLException | RuntimeException e) {

      String state = e instanceof SQLException sql ? ", SQL state " + sql.getSQLState() : "";
      throw new TokenStoreException(
          "the token store's database fails ("
              + e.getClass().getSimpleName()
              + state
              + "); check it",
          Redacted.copyOf(e));
    }
  }

  private void prepare() throws SQLException {
    int version = TokenSchema.prepare(database);
    if (version != TokenSchema.VERSION) {
      Problems problems = new Problems();
      problems.add(
          "",
          "certrealm_schema has version "
              + version
              + ", and this release knows "
              + TokenSchema.VERSION,
          "upgrade certrealm, or use another database");
      throw problems.toException("the token store");
    }
    isPrepared = true;
  }
}
