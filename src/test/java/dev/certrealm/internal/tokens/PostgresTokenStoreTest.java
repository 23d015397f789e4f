package dev.certrealm.internal.tokens;

import dev.certrealm.support.Postgres;
import java.nio.file.Path;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;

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
}
