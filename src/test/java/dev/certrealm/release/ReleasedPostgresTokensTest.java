package dev.certrealm.release;

import dev.certrealm.support.Postgres;
import java.nio.file.Path;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;

@Tag("interop")
class ReleasedPostgresTokensTest extends ReleasedTokensContract {
  @TempDir private static Path folder;
  private static Postgres server;

  @BeforeAll
  static void createCluster() throws Exception {
    server = Postgres.startIn(folder);
  }

  @AfterAll
  static void stopCluster() throws Exception {
    server.stop();
  }

  @Override
  String name() {
    return "postgres";
  }

  @Override
  DataSource emptyDatabase() throws SQLException {
    return server.emptyDatabase();
  }
}
