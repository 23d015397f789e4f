package dev.certrealm.internal.tokens;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;
import javax.sql.DataSource;

/** Runs single statements, each in a transaction of its own and with a time limit. */
final class Database {
  private static final int TIMEOUT_SECONDS = 5;

  private final DataSource dataSource;

  Database(DataSource dataSource) {
    this.dataSource = dataSource;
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

  private <T> T run(String sql, Object[] parameters, Step<PreparedStatement, T> work)
      throws SQLException {
    try (Connection connection = dataSource.getConnection()) {
      // Pools may hand out connections that do not commit by themselves.
      boolean needsCommit = !connection.getAutoCommit();
      try (PreparedStatement statement = connection.prepareStatement(sql)) {
        statement.setQueryTimeout(TIMEOUT_SECONDS);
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
}
