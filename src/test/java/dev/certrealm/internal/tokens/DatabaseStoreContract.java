package dev.certrealm.internal.tokens;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.certrealm.delegation.Delegation;
import dev.certrealm.delegation.TokenStore;
import dev.certrealm.delegation.TokenStoreException;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.internal.cert.Sha256;
import dev.certrealm.support.Failures;
import dev.certrealm.support.Pem;
import dev.certrealm.testing.TestCertificate;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

/** What the JDBC store does on any database. */
abstract class DatabaseStoreContract extends TokenStoreContract {
  /** Returns this test's database, which starts empty. */
  abstract DataSource dataSource();

  abstract void stopDatabase() throws Exception;

  abstract void startDatabase() throws Exception;

  @Override
  TokenStore store() {
    return TokenStore.jdbc(dataSource());
  }

  @Test
  void outageIsA503AndTokensSurviveIt() throws Exception {
    Delegation delegation = replica();
    String token = tokenFor(delegation, "CN=bob");
    stopDatabase();
    Delegation startedInTheOutage;
    try {
      startedInTheOutage = replica();
      assertThat(statusFor(delegation, token)).isEqualTo(503);
      assertThatThrownBy(() -> tokenFor(delegation, "CN=eve"))
          .isInstanceOf(TokenStoreException.class);
      assertThatThrownBy(() -> delegation.endToken(token)).isInstanceOf(TokenStoreException.class);
    } finally {
      startDatabase();
    }

    assertThat(statusFor(delegation, token)).isEqualTo(200);
    assertThat(startedInTheOutage.authenticateToken(token)).isAuthenticatedAs("bob");
  }

  @Test
  void replicasThatStartAtOnceAllWork() throws Exception {
    int replicas = 8;
    CyclicBarrier together = new CyclicBarrier(replicas);
    Callable<String> start =
        () -> {
          together.await();
          return tokenFor(replica(), "CN=bob");
        };
    ExecutorService threads = Executors.newFixedThreadPool(replicas);
    try {
      for (Future<String> token : threads.invokeAll(Collections.nCopies(replicas, start))) {
        assertThat(replica().authenticateToken(token.get())).isAuthenticated();
      }
    } finally {
      threads.shutdownNow();
    }
    assertThat(valueOf("SELECT COUNT(*) FROM certrealm_schema")).isEqualTo("1");
  }

  @Test
  void rowHoldsTheHashAndNotTheToken() throws SQLException {
    String token = tokenFor(replica(), "CN=bob");

    assertThat(
            valueOf(
                "SELECT CONCAT(token_hash, user_hash, realm_hash, content) FROM certrealm_tokens"))
        .startsWith(Sha256.hex(token.getBytes(UTF_8)))
        .doesNotContain(token.substring(4));
  }

  @Test
  void rowOfVersionOneOpens() throws SQLException {
    String token = "crt_" + "A".repeat(43);
    String content =
        "{\"principal\":\"bob\",\"realm\":\"guests\",\"delegated_by_user\":\"k\",\"delegated_by_realm\":\"f\",\"chain\":[\"%s\"]}"
            .formatted(
                Base64.getEncoder().encodeToString(Pem.der(ca.issue("CN=bob").certificate())));
    Delegation delegation = replica();
    new Database(dataSource())
        .update(
            "INSERT INTO certrealm_tokens VALUES (?, ?, ?, ?, ?)",
            Sha256.hex(token.getBytes(UTF_8)),
            Sha256.hex("bob".getBytes(UTF_8)),
            Sha256.hex("guests".getBytes(UTF_8)),
            clock.millis() + 1,
            content);

    assertThat(delegation.authenticateToken(token))
        .isAuthenticatedAs("bob")
        .hasMetadata("pki_delegated_by_user", "k");
    assertThat(delegation.endTokensOf("bob", "guests")).isEqualTo(1);
  }

  @Test
  void expiredRowsAreRemovedAndLiveOnesAreNot() throws SQLException {
    Delegation delegation = replica();
    tokenFor(delegation, "CN=old");
    clock.advance(Duration.ofMinutes(10));
    tokenFor(delegation, "CN=live");
    clock.advance(Duration.ofMinutes(16));

    tokenFor(delegation, "CN=new");

    assertThat(valueOf("SELECT COUNT(*) FROM certrealm_tokens")).isEqualTo("2");
  }

  @Test
  void damagedRowLogsNobodyIn() throws SQLException {
    Delegation delegation = replica();
    String token = tokenFor(delegation, "CN=bob");
    new Database(dataSource()).update("UPDATE certrealm_tokens SET content = '{}'");

    assertThatThrownBy(() -> delegation.authenticateToken(token))
        .isInstanceOf(TokenStoreException.class)
        .hasMessageContaining("damaged");
  }

  @Test
  void schemaOfALaterReleaseStopsTheStart() throws SQLException {
    store();
    new Database(dataSource()).update("INSERT INTO certrealm_schema VALUES (2)");

    assertThat(Failures.onlyProblemOf(this::store).message()).contains("version 2");
  }

  @Test
  void certificateOfNearly64KibibytesWithANameInAnyScriptIsKept() {
    String token = tokenForALargeCertificate(replica());

    assertThat(replica().authenticateToken(token)).isAuthenticatedAs("山田");
  }

  String tokenForALargeCertificate(Delegation delegation) {
    TestCertificate large = ca.client("CN=山田").uri("urn:" + "a".repeat(63 * 1024)).issue();
    return delegation.issueToken(KIBANA, large.chain()).token().orElseThrow().value();
  }

  /** Returns the HTTP status that the token's holder gets. */
  static int statusFor(Delegation delegation, String token) {
    PkiHandler handler =
        PkiHandler.builder(TokenRules.OF.get().apply(delegation).authenticator())
            .delegation(delegation)
            .build();
    PkiRequest request =
        PkiRequest.builder("GET", "/_security/_authenticate")
            .headers(Map.of("Authorization", List.of("Bearer " + token))::get)
            .build();
    return handler.handle(request).orElseThrow().status();
  }

  String valueOf(String query) throws SQLException {
    return new Database(dataSource()).firstRow(row -> row.getString(1), query).orElseThrow();
  }
}
