package dev.certrealm.release;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.certrealm.delegation.TokenStoreException;
import java.sql.SQLException;
import java.util.UUID;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Also shows that each of the contract's checks fails on a damaged table. */
class ReleasedH2TokensTest extends ReleasedTokensContract {
  @Override
  String name() {
    return "h2";
  }

  @Override
  DataSource emptyDatabase() {
    JdbcDataSource dataSource = new JdbcDataSource();
    dataSource.setURL("jdbc:h2:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=-1");
    return dataSource;
  }

  @AfterEach
  void dropTheDatabase() throws SQLException {
    execute("SHUTDOWN");
  }

  @Test
  void otherTokenHashIsNoticed() throws SQLException {
    execute("UPDATE certrealm_tokens SET token_hash = UPPER(token_hash)");

    assertThatThrownBy(this::liveTokensLogTheSameUsersIn).hasMessageContaining("INVALID_TOKEN");
    assertThatThrownBy(this::endingATokenRemovesItsRowAlone).isInstanceOf(AssertionError.class);
  }

  @Test
  void otherKeyInTheContentIsNoticed() throws SQLException {
    execute("UPDATE certrealm_tokens SET content = REPLACE(content, '\"chain\"', '\"path\"')");

    assertThatThrownBy(this::liveTokensLogTheSameUsersIn).isInstanceOf(TokenStoreException.class);
  }

  @Test
  void otherDelegatorIsNoticed() throws SQLException {
    execute("UPDATE certrealm_tokens SET content = REPLACE(content, '\"kibana\"', '\"eve\"')");

    assertThatThrownBy(this::liveTokensLogTheSameUsersIn).hasMessageContaining("eve");
  }

  @Test
  void otherUnitOfTimeIsNoticed() throws SQLException {
    execute("UPDATE certrealm_tokens SET expires_at = expires_at * 1000");

    assertThatThrownBy(this::endedAndExpiredTokensLogNobodyIn).isInstanceOf(AssertionError.class);
    assertThatThrownBy(this::tokenExpiresAtTheMomentThatWasStored)
        .isInstanceOf(AssertionError.class);
  }

  @Test
  void otherRealmHashIsNoticed() throws SQLException {
    execute("UPDATE certrealm_tokens SET realm_hash = UPPER(realm_hash)");

    assertThatThrownBy(this::tokensAreEndedByUserInOneRealmOrInAll)
        .isInstanceOf(AssertionError.class);
  }

  @Test
  void lostRowIsNoticed() throws SQLException {
    execute("DELETE FROM certrealm_tokens WHERE content LIKE '%\"bob\"%'");

    assertThatThrownBy(this::newTokenJoinsTheOldOnesAndNoRowIsLost)
        .isInstanceOf(AssertionError.class);
  }
}
