package dev.certrealm.internal.tokens;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.certrealm.delegation.Delegation;
import dev.certrealm.delegation.TokenStoreException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.CompletableFuture;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("interop")
class MariaDbTokenStoreTest extends DatabaseStoreContract {
  @TempDir private static Path folder;
  private static MariaDb server;
  private DataSource dataSource;

  @BeforeAll
  static void startServer() throws Exception {
    server = new MariaDb(folder);
  }

  @AfterAll
  static void stopServer() throws Exception {
    server.stop();
  }

  @BeforeEach
  void emptyTheDatabase() throws SQLException {
    dataSource = server.emptyDatabase();
  }

  @Override
  DataSource dataSource() {
    return dataSource;
  }

  @Override
  void stopDatabase() throws Exception {
    server.stop();
  }

  @Override
  void startDatabase() throws Exception {
    server.start();
  }

  @Test
  void tableWithATextColumnWorksUnchangedAndSaysWhatALargeChainNeeds() throws SQLException {
    for (String step : TokenSchema.STEPS) {
      new Database(dataSource).update(step);
    }
    Delegation delegation = replica();

    assertThat(statusFor(delegation, tokenFor(delegation, "CN=bob"))).isEqualTo(200);
    assertThatThrownBy(() -> tokenForALargeCertificate(delegation))
        .isInstanceOf(TokenStoreException.class)
        .hasMessageContaining("MEDIUMTEXT");
  }

  @Test
  void deleteThatLosesADeadlockIsTriedAgain() throws Exception {
    Delegation delegation = replica();
    tokenFor(delegation, "CN=bob");
    tokenFor(delegation, "CN=bob");
    String lock = "SELECT * FROM certrealm_tokens WHERE token_hash = '%s' FOR UPDATE";
    String first = lock.formatted(valueOf("SELECT MIN(token_hash) FROM certrealm_tokens"));
    String last = lock.formatted(valueOf("SELECT MAX(token_hash) FROM certrealm_tokens"));

    try (Connection other = dataSource.getConnection();
        Statement statement = other.createStatement()) {
      other.setAutoCommit(false);
      // The loser is the transaction that has changed fewer rows.
      statement.execute("INSERT INTO certrealm_schema SELECT seq FROM seq_2_to_100");
      statement.execute(last);
      var ended = CompletableFuture.supplyAsync(() -> delegation.endTokensOfRealm("guests"));
      while (!ended.isDone() && statusOf("INNODB_ROW_LOCK_CURRENT_WAITS") == 0) {
        Thread.sleep(10);
      }
      statement.execute(first);
      other.rollback();

      assertThat(ended.get()).isEqualTo(2);
      assertThat(statusOf("INNODB_DEADLOCKS")).isPositive();
    }
  }

  private int statusOf(String name) throws SQLException {
    return Integer.parseInt(
        valueOf(
            "SELECT variable_value FROM information_schema.global_status WHERE variable_name = '%s'"
                .formatted(name)));
  }
}
