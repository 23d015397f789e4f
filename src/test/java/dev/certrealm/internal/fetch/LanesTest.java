package dev.certrealm.internal.fetch;

import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.revocation.RevocationChecker.Source.CRL;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.internal.ocsp.ScriptedAnswer;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.support.ScriptedServer;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestResponder;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Servers that answer only once enough requests are under way, so that no test depends on speed.
 */
@Tag("sockets")
class LanesTest extends RevocationFixture {
  private final ScriptedServer server = closing(new ScriptedServer());

  private List<Future<AuthenticationResult>> logIn(
      PkiAuthenticator authenticator, List<TestCertificate> clients) {
    ExecutorService threads = Executors.newFixedThreadPool(clients.size());
    closing(threads::shutdownNow);
    return clients.stream()
        .map(client -> threads.submit(() -> authenticator.authenticate(client.chain())))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"OCSP, 100, 64", "CRL, 50, 16"})
  void busyServerGetsItsLimitAtOnceAndDelaysNoOtherCa(
      RevocationChecker.Source source, int count, int limit) throws Exception {
    CountDownLatch release = new CountDownLatch(1);
    server.runs(
        (exchange, request) -> {
          release.await();
          if (source == CRL) {
            ScriptedServer.send(exchange, ca.crl().encode());
          } else {
            new ScriptedAnswer(ca).run(exchange, request);
          }
        });
    TestCa other = TestCa.root("CN=Other Root", clock).issue();
    TestResponder quick = closing(other.startResponder());
    PkiAuthenticator authenticator =
        under(fetching(source), ca.realm("test").certificateAuthorities(other.chain()));
    List<TestCertificate> clients =
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    ca.client("CN=" + i)
                        .ocspResponder(server.url())
                        .crlDistributionPoint(server.url() + i)
                        .issue())
            .toList();

    List<Future<AuthenticationResult>> results = logIn(authenticator, clients);
    await(() -> server.requests() >= limit);
    TestCertificate carol =
        other
            .client("CN=carol")
            .ocspResponder(quick.ocspUrl())
            .crlDistributionPoint(quick.crlUrl())
            .issue();
    assertThat(authenticator.authenticate(carol.chain())).isAuthenticated();
    assertThat(server.requests()).isEqualTo(limit);

    release.countDown();
    for (Future<AuthenticationResult> result : results) {
      assertThat(result.get()).isAuthenticated();
    }
  }

  /** A server gets 16 at once, and 1,000 more may wait. */
  @ParameterizedTest
  @ValueSource(ints = {16, 1016})
  void overdueCrlDoesNotClearWhileItsFetchWaitsItsTurn(int fetchesAhead) throws Exception {
    TestCertificate bob = ca.client("CN=bob").crlDistributionPoint(server.url()).issue();
    server.serves(ca.crl().encode());
    PkiAuthenticator authenticator = under(fetching(CRL).timeout(Duration.ofSeconds(2)));
    await(() -> authenticator.authenticate(bob.chain()) instanceof Authenticated);
    ca.revoke(bob);
    byte[] crl = ca.crl().encode();
    server.runs(
        (exchange, request) -> {
          exchange.sendResponseHeaders(200, 0);
          for (byte next : crl) {
            exchange.getResponseBody().write(next);
            exchange.getResponseBody().flush();
            Thread.sleep(200);
          }
        });
    clock.advance(DAY);
    for (int i = 0; i < fetchesAhead; i++) {
      TestCertificate other = ca.client("CN=" + i).crlDistributionPoint(server.url() + i).issue();
      // An interrupted client starts its fetch, and does not wait for it.
      Thread.currentThread().interrupt();
      authenticator.authenticate(other.chain());
      Thread.interrupted();
    }

    assertThat(authenticator.authenticate(bob.chain())).isRejectedFor(REVOCATION_UNKNOWN);
  }

  @Test
  void closeEndsTheThreadOfTheJdksClientToo() {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    server.serves(ca.crl().encode());
    RevocationChecker checker = fetching(CRL).build();
    under(checker)
        .authenticate(ca.client("CN=alice").crlDistributionPoint(server.url()).issue().chain());
    List<Thread> started =
        Thread.getAllStackTraces().keySet().stream()
            .filter(
                thread ->
                    !before.contains(thread)
                        && thread.getName().matches("HttpClient.*|certrealm.*"))
            .toList();
    assertThat(started).anyMatch(thread -> thread.getName().startsWith("HttpClient"));

    checker.close();

    assertThat(started).noneMatch(Thread::isAlive);
  }
}
