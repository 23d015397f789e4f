package dev.certrealm.internal.tokens;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.delegation.Delegation;
import dev.certrealm.delegation.TokenStore;
import dev.certrealm.support.LogCapture;
import dev.certrealm.support.Postgres;
import java.nio.file.Path;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("interop")
class PostgresTokenStoreTest extends DatabaseStoreContract {
  @TempDir private static Path folder;
  private static Postgres server;

  private DataSource dataSource;

  @BeforeAll
  static void createCluster() throws Exception {
    server = Postgres.startIn(folder);
  }

  @AfterAll
  static void stopCluster() throws Exception {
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

  /** The first text is in the log-in, and the second in a statement on an open connection. */
  @ParameterizedTest
  @ValueSource(strings = {"client_encoding", "FROM certrealm_tokens"})
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void databaseThatHangsIsA503AndIsUsedAgainAfterwards(String hangsAt) throws Exception {
    try (Relay relay = new Relay(server.port());
        LogCapture log = LogCapture.start()) {
      Delegation delegation = replica(TokenStore.jdbc(Postgres.databaseAt(relay.port())));
      String token = tokenFor(delegation, "CN=bob");

      relay.hangAt(hangsAt);
      assertThat(statusFor(delegation, token)).isEqualTo(503);
      assertThat(log.text()).contains("gave no answer in 5 seconds");

      relay.passNewConnections();
      assertThat(statusFor(delegation, token)).isEqualTo(200);
    }
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void startGoesOnWhileTheDatabaseHangsAndGivesUpItsConnection() throws Exception {
    try (Relay relay = new Relay(server.port())) {
      relay.hangAt("FROM certrealm_schema");
      Delegation delegation = replica(TokenStore.jdbc(Postgres.databaseAt(relay.port())));

      relay.passNewConnections();
      relay.awaitEndOfHungConnection();
      assertThat(statusFor(delegation, tokenFor(delegation, "CN=bob"))).isEqualTo(200);
    }
  }
}
