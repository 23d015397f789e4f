package dev.certrealm.internal.tokens;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLTimeoutException;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import javax.sql.DataSource;

/**
 * One use of the database: single statements, each in a transaction of its own. None starts later
 * than five seconds after this was made.
 */
final class Database {
  static final int TIMEOUT_SECONDS = 5;

  // Longer than a statement's limit, so that a database that still answers keeps its connection.
  private static final int NETWORK_TIMEOUT_MILLIS = (TIMEOUT_SECONDS + 1) * 1000;

  // 40001 is a serialization failure, or a deadlock on MySQL; 40P01 is a deadlock on PostgreSQL.
  private static final Set<String> LOST_A_CONFLICT = Set.of("40001", "40P01");
  private static final int MOST_TRIES = 8;

  private final DataSource dataSource;
  private final long deadline = System.nanoTime() + SECONDS.toNanos(TIMEOUT_SECONDS);

  Database(DataSource dataSource) {
    this.dataSource = dataSource;
  }

  static SQLException timeIsUp() {
    return new SQLTimeoutException("no answer in " + TIMEOUT_SECONDS + " seconds");
  }

  long nanosLeft() {
    return deadline - System.nanoTime();
  }

  String productName() throws SQLException {
    return connected(connection -> connection.getMetaData().getDatabaseProductName());
  }

  int update(String sql, Object... parameters) throws SQLException {
    return run(sql, parameters, PreparedStatement::executeUpdate);
  }

  /** Returns what the reader makes of the first row. */
  <T> Optional<T> firstRow(Step<ResultSet, T> reader, String sql, Object... parameters)
      throws SQLException {
    return run(
        sql,
        parameters,
        statement -> {
          try (ResultSet rows = statement.executeQuery()) {
            return rows.next() ? Optional.of(reader.apply(rows)) : Optional.empty();
          }
        });
  }

  /** The loser of a deadlock has been rolled back, so it is safe to run again. */
  private <T> T run(String sql, Object[] parameters, Step<PreparedStatement, T> work)
      throws SQLException {
    for (int tries = 1; ; tries++) {
      try {
        return connected(connection -> runOnce(connection, sql, parameters, work));
      } catch (SQLException e) {
        if (tries == MOST_TRIES || !LOST_A_CONFLICT.contains(String.valueOf(e.getSQLState()))) {
          throw e;
        }
      }
      // The pause is random, so that two losers do not meet again.
      LockSupport.parkNanos(
          ThreadLocalRandom.current().nextLong(MILLISECONDS.toNanos(1L << tries)));
    }
  }

  private <T> T runOnce(
      Connection connection, String sql, Object[] parameters, Step<PreparedStatement, T> work)
      throws SQLException {
    // Pools may hand out connections that do not commit by themselves.
    boolean needsCommit = !connection.getAutoCommit();
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      statement.setQueryTimeout(secondsLeft());
      for (int i = 0; i < parameters.length; i++) {
        statement.setObject(i + 1, parameters[i]);
      }
      T result = work.apply(statement);
      if (needsCommit) {
        connection.commit();
      }
      return result;
    } catch (SQLException | RuntimeException e) {
      if (needsCommit) {
        rollBack(connection, e);
      }
      throw e;
    }
  }

  @SuppressWarnings("try") // The limit is there only to be undone.
  private <T> T connected(Step<Connection, T> work) throws SQLException {
    try (Connection connection = dataSource.getConnection();
        Undo limit = limitSilence(connection)) {
      return work.apply(connection);
    }
  }

  /** A statement's own limit only asks the database to stop, which one that hangs never hears. */
  private static Undo limitSilence(Connection connection) throws SQLException {
    try {
      int before = connection.getNetworkTimeout();
      connection.setNetworkTimeout(Runnable::run, NETWORK_TIMEOUT_MILLIS);
      // Not every pool resets it for the application's own statements.
      return () -> connection.setNetworkTimeout(Runnable::run, before);
    } catch (SQLFeatureNotSupportedException e) {
      return () -> {};
    }
  }

  /** Throws if there are none: the caller has gone, and a late delete could end a newer token. */
  private int secondsLeft() throws SQLException {
    long nanos = nanosLeft();
    if (nanos <= 0) {
      throw timeIsUp();
    }
    return (int) NANOSECONDS.toSeconds(nanos) + 1;
  }

  private static void rollBack(Connection connection, Exception failure) {
    try {
      connection.rollback();
    } catch (SQLException e) {
      failure.addSuppressed(e);
    }
  }

  interface Step<F, T> {
    T apply(F from) throws SQLException;
  }

  private interface Undo extends AutoCloseable {
    @Override
    void close() throws SQLException;
  }
}
