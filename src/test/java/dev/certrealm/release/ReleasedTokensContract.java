package dev.certrealm.release;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.delegation.Delegation;
import dev.certrealm.delegation.Delegator;
import dev.certrealm.delegation.TokenExchange;
import dev.certrealm.delegation.TokenStore;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.TestClock;
import dev.certrealm.x509.Certificates;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.Properties;
import java.util.Set;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A token table that 1.0.0 wrote works with this build, through the public API alone. */
abstract class ReleasedTokensContract {
  private static final Path FOLDER = Path.of("testdata/release-1.0.0");
  // One token expired a minute before this, too recently for its row to be swept away.
  private static final Instant NOW = Instant.parse("2026-06-01T12:21:00Z");
  private static final Instant END_OF_LIVE_TOKENS = Instant.parse("2026-06-01T12:30:00Z");
  private static final int RELEASED_ROWS = 4;

  private final TestClock clock = TestClock.at(NOW);
  private final Properties tokens = new Properties();
  private DataSource database;
  private PkiConfig config;

  /** Returns the name of the dump, and of the file with its tokens. */
  abstract String name();

  abstract DataSource emptyDatabase() throws SQLException;

  @BeforeEach
  void restoreTheDump() throws IOException, SQLException {
    database = emptyDatabase();
    execute(Files.readString(FOLDER.resolve(name() + ".sql")));
    try (Reader reader = Files.newBufferedReader(FOLDER.resolve(name() + ".properties"))) {
      tokens.load(reader);
    }
  }

  @AfterEach
  void stop() {
    if (config != null) {
      config.close();
    }
  }

  @Test
  void liveTokensLogTheSameUsersIn() {
    assertThat(logIn("staff"))
        .isAuthenticatedAs("alice")
        .hasRealm("staff")
        .hasExactlyRoles("admin", "engineer")
        .hasMetadata("pki_delegated_by_user", "kibana")
        .hasMetadata("pki_delegated_by_realm", "file");
    assertThat(logIn("guest"))
        .isAuthenticatedAs("alice")
        .hasRealm("guests")
        .hasExactlyRoles("visitor");
    assertThat(logIn("unicode"))
        .isAuthenticatedAs("Zoë O'Neil 山田")
        .hasRealm("guests")
        .hasExactlyRoles()
        .hasMetadata("pki_delegated_by_user", "pör\"tal\\")
        .hasMetadata("pki_delegated_by_realm", "ldap");
  }

  @Test
  void endedAndExpiredTokensLogNobodyIn() {
    assertThat(logIn("ended")).isRejectedFor(Reason.INVALID_TOKEN);
    assertThat(logIn("expired")).isRejectedFor(Reason.INVALID_TOKEN);
    assertThat(delegation().endToken(token("ended"))).isFalse();
    assertThat(delegation().endToken(token("expired"))).isFalse();
  }

  @Test
  void tokenExpiresAtTheMomentThatWasStored() {
    clock.set(END_OF_LIVE_TOKENS.minusMillis(1));
    assertThat(logIn("staff")).isAuthenticated();

    clock.set(END_OF_LIVE_TOKENS);
    assertThat(logIn("staff")).isRejectedFor(Reason.INVALID_TOKEN);
  }

  @Test
  void endingATokenRemovesItsRowAlone() throws SQLException {
    assertThat(delegation().endToken(token("staff"))).isTrue();

    assertThat(logIn("staff")).isRejectedFor(Reason.INVALID_TOKEN);
    assertThat(logIn("guest")).isAuthenticated();
    assertThat(rows()).isEqualTo(RELEASED_ROWS - 1);
  }

  @Test
  void tokensAreEndedByUserInOneRealmOrInAll() {
    assertThat(delegation().endTokensOf("alice", "staff")).isEqualTo(1);
    assertThat(logIn("staff")).isRejectedFor(Reason.INVALID_TOKEN);
    assertThat(logIn("guest")).isAuthenticated();

    assertThat(delegation().endTokensOf("Zoë O'Neil 山田", null)).isEqualTo(1);
    assertThat(logIn("unicode")).isRejectedFor(Reason.INVALID_TOKEN);
  }

  @Test
  void newTokenJoinsTheOldOnesAndNoRowIsLost() throws Exception {
    TokenExchange exchange =
        delegation()
            .issueToken(
                Delegator.of("kibana", "file", Set.of("kibana_system")),
                Certificates.read(FOLDER.resolve("alice.pem")));

    assertThat(delegation().authenticateToken(exchange.token().orElseThrow().value()))
        .isAuthenticatedAs("alice");
    assertThat(rows()).isEqualTo(RELEASED_ROWS + 1);
    liveTokensLogTheSameUsersIn();
    assertThat(delegation().endTokensOf("alice", "staff")).isEqualTo(2);
  }

  void execute(String sql) throws SQLException {
    try (Connection connection = database.getConnection();
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private int rows() throws SQLException {
    try (Connection connection = database.getConnection();
        Statement statement = connection.createStatement();
        ResultSet count = statement.executeQuery("SELECT COUNT(*) FROM certrealm_tokens")) {
      count.next();
      return count.getInt(1);
    }
  }

  /** The library starts at its first use, so that a test can damage the table before that. */
  private Delegation delegation() {
    if (config == null) {
      config =
          PkiConfig.loader()
              .clock(clock)
              .tokenStore(TokenStore.jdbc(database))
              .load(FOLDER.resolve("certrealm.yml"));
    }
    return config.delegation();
  }

  private AuthenticationResult logIn(String name) {
    return delegation().authenticateToken(token(name));
  }

  private String token(String name) {
    // A missing token would be rejected too, and so pass for an ended one.
    assertThat(tokens).containsKey(name);
    return tokens.getProperty(name);
  }
}
