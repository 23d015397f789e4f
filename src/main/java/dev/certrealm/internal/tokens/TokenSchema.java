package dev.certrealm.internal.tokens;

import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** Creates the token store's tables, safely while other replicas do the same. */
final class TokenSchema {
  static final int VERSION = 1;

  private static final String CREATE_VERSION =
      "CREATE TABLE IF NOT EXISTS certrealm_schema (version INTEGER PRIMARY KEY)";
  private static final String WRITE_VERSION = "INSERT INTO certrealm_schema (version) VALUES (1)";

  // Each step can be repeated and the version comes last, so the next start completes a partial
  // run.
  static final List<String> STEPS =
      List.of(
          """
          CREATE TABLE IF NOT EXISTS certrealm_tokens (
            token_hash VARCHAR(64) PRIMARY KEY,
            user_hash VARCHAR(64) NOT NULL,
            realm_hash VARCHAR(64) NOT NULL,
            expires_at BIGINT NOT NULL,
            content TEXT NOT NULL)\
          """,
          "CREATE INDEX IF NOT EXISTS certrealm_tokens_user ON certrealm_tokens (user_hash)",
          "CREATE INDEX IF NOT EXISTS certrealm_tokens_expiry ON certrealm_tokens (expires_at)",
          CREATE_VERSION,
          WRITE_VERSION);

  // TEXT holds only 64 KiB there, and MySQL has no CREATE INDEX IF NOT EXISTS.
  static final List<String> MYSQL_STEPS =
      List.of(
          """
          CREATE TABLE IF NOT EXISTS certrealm_tokens (
            token_hash VARCHAR(64) PRIMARY KEY,
            user_hash VARCHAR(64) NOT NULL,
            realm_hash VARCHAR(64) NOT NULL,
            expires_at BIGINT NOT NULL,
            content MEDIUMTEXT NOT NULL,
            INDEX certrealm_tokens_user (user_hash),
            INDEX certrealm_tokens_expiry (expires_at))\
          """,
          CREATE_VERSION,
          WRITE_VERSION);

  private static final String READ_VERSION =
      "SELECT version FROM certrealm_schema ORDER BY version DESC";
  private static final String CONNECTION_FAULT = "08";

  private TokenSchema() {}

  /** Returns the version that the database has, after creating the tables if it had none. */
  static int prepare(Database database) throws SQLException {
    // IF NOT EXISTS still fails where two run at once. The loser finds that step done next time.
    for (int retries = STEPS.size(); ; retries--) {
      Optional<Integer> version = versionIn(database);
      if (version.isPresent()) {
        return version.get();
      }
      try {
        for (String step : database.productName().matches("MySQL|MariaDB") ? MYSQL_STEPS : STEPS) {
          database.update(step);
        }
        return VERSION;
      } catch (SQLException e) {
        if (retries == 0 || isDown(e)) {
          throw e;
        }
      }
    }
  }

  private static Optional<Integer> versionIn(Database database) throws SQLException {
    try {
      return database.firstRow(row -> row.getInt(1), READ_VERSION);
    } catch (SQLException e) {
      // SQL state class 42 includes a missing table.
      if (String.valueOf(e.getSQLState()).startsWith("42")) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private static boolean isDown(SQLException failure) {
    return failure.getSQLState() == null || failure.getSQLState().startsWith(CONNECTION_FAULT);
  }
}
