package dev.certrealm.internal.tokens;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.certrealm.support.LogCapture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Its connections do not commit by themselves, as some pools' do not. */
class H2TokenStoreTest extends DatabaseStoreContract {
  private final String database = "mem:" + UUID.randomUUID();
  private final JdbcDataSource dataSource = new JdbcDataSource();
  private Connection keepsItOpen;

  @BeforeEach
  void open() throws SQLException {
    startDatabase();
    keepsItOpen = dataSource.getConnection();
  }

  @AfterEach
  void close() throws SQLException {
    keepsItOpen.close();
  }

  @Override
  DataSource dataSource() {
    return dataSource;
  }

  /** The data source now leads to a database that is not there. */
  @Override
  void stopDatabase() {
    dataSource.setURL("jdbc:h2:mem:gone;IFEXISTS=TRUE");
  }

  @Override
  void startDatabase() {
    dataSource.setURL("jdbc:h2:" + database + ";AUTOCOMMIT=OFF");
  }

  @Test
  void driversMessageIsLoggedWithoutItsConnectionString() {
    dataSource.setURL("jdbc:h2:relative;PASSWORD=hunter2");

    assertThat(LogCapture.during(this::store))
        .contains("not allowed in the database URL")
        .doesNotContain("hunter2");
  }

  @ParameterizedTest
  @CsvSource({"40001, 8", "40P01, 8", "40003, 1", "08006, 1", ", 1"})
  void onlyTheLoserOfAConflictIsTriedAgainAndNotForEver(String state, int expectedTries) {
    AtomicInteger tries = new AtomicInteger();
    SQLException failure = new SQLException("lost", state);
    Database.Step<ResultSet, String> failing =
        row -> {
          tries.incrementAndGet();
          throw failure;
        };

    assertThatThrownBy(() -> new Database(dataSource).firstRow(failing, "SELECT 1"))
        .isSameAs(failure);
    assertThat(tries).hasValue(expectedTries);
  }

  @Test
  void manualShowsTheSchemaThatIsCreated() throws IOException {
    assertThat(Files.readString(Path.of("docs/delegation.md")))
        .containsIgnoringWhitespaces(String.join(";", TokenSchema.STEPS))
        .containsIgnoringWhitespaces(TokenSchema.MYSQL_STEPS.get(0));
  }
}
