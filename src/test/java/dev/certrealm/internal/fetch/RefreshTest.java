package dev.certrealm.internal.fetch;

import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.diagnostics.Reason.REVOKED;
import static dev.certrealm.revocation.RevocationChecker.Source.CRL;
import static dev.certrealm.revocation.RevocationChecker.Source.OCSP;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.internal.ocsp.ScriptedAnswer;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.support.LogCapture;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.support.ScriptedServer;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bouncycastle.cert.ocsp.UnknownStatus;
import org.junit.jupiter.api.Test;

/** When fetches happen, who waits for them, and what a cache of answers is told. */
class RefreshTest extends RevocationFixture {
  private final ScriptedServer server = closing(new ScriptedServer());
  private final TestCertificate alice = client("CN=alice");
  private final RevocationChecker checker = fetching(OCSP).build();
  private final PkiAuthenticator authenticator = under(checker);

  private TestCertificate client(String subject) {
    return ca.client(subject)
        .ocspResponder(server.url())
        .crlDistributionPoint(server.url())
        .issue();
  }

  private CountDownLatch answerWhenReleased(ScriptedAnswer answer) {
    CountDownLatch release = new CountDownLatch(1);
    server.runs(
        (exchange, request) -> {
          release.await();
          answer.run(exchange, request);
        });
    return release;
  }

  private static Set<Thread> fetchThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("certrealm-revocation"))
        .collect(Collectors.toSet());
  }

  @Test
  void manyThreadsShareOneFetch() throws Exception {
    CountDownLatch release = answerWhenReleased(new ScriptedAnswer(ca));
    List<AuthenticationResult> results = new CopyOnWriteArrayList<>();
    List<Thread> callers =
        Stream.generate(
                () -> new Thread(() -> results.add(authenticator.authenticate(alice.chain()))))
            .limit(16)
            .toList();
    callers.forEach(Thread::start);
    await(() -> callers.stream().allMatch(each -> each.getState() == Thread.State.TIMED_WAITING));
    release.countDown();
    await(() -> results.size() == callers.size());
    assertThat(results).hasOnlyElementsOfType(Authenticated.class);
    assertThat(server.requests()).isEqualTo(1);
  }

  @Test
  void refreshRunsBehindTheRequestAndARevocationGrowsTheVersion() throws Exception {
    server.runs(new ScriptedAnswer(ca));
    Instant reusableUntil = verdict(checker, alice).reusableUntil();
    assertThat(reusableUntil).isBetween(NOW.plusSeconds(1799), NOW.plusSeconds(1860));
    clock.set(reusableUntil);
    verdict(checker, alice);
    assertThat(server.requests()).isEqualTo(1);
    long version = versionOf(checker);

    clock.advance(Duration.ofSeconds(1));
    CountDownLatch release = answerWhenReleased(new ScriptedAnswer(ca).revoking(1));
    assertThat(verdict(checker, alice).reusableUntil()).isEqualTo(clock.instant());
    release.countDown();

    await(() -> versionOf(checker) > version);
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOKED);
  }

  @Test
  void routineAnswersLeaveTheVersionAlone() {
    long version = versionOf(checker);
    for (int i = 0; i < 2; i++) {
      server.runs(new ScriptedAnswer(ca));
      assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();
      clock.advance(DAY);
    }
    assertThat(server.requests()).isEqualTo(2);
    assertThat(versionOf(checker)).isEqualTo(version);
  }

  @Test
  void longLivedCrlIsRefreshedHourlyAndGrowsTheVersion() throws Exception {
    RevocationChecker crls = closing(fetching(CRL).build());
    server.serves(ca.crl().encode());
    assertThat(verdict(crls, alice).reusableUntil()).isBefore(NOW.plus(Duration.ofMinutes(61)));
    long version = versionOf(crls);
    ca.revoke(alice);
    server.serves(ca.crl().encode());
    clock.advance(HOUR);
    // This starts the refresh, which may end before or after its answer.
    under(crls).authenticate(alice.chain());
    await(() -> versionOf(crls) > version);
    assertThat(under(crls).authenticate(alice.chain())).isRejectedFor(REVOKED);
  }

  @Test
  void serverThatIsDownIsLeftAloneForEveryClientAndThenTriedAgain() {
    server.fails(503);
    for (TestCertificate each :
        List.of(alice, alice, client("CN=bob"), client("CN=carol"), client("CN=dave"))) {
      assertThat(authenticator.authenticate(each.chain()))
          .isRejectedFor(REVOCATION_UNKNOWN)
          .hasMessageContaining("503");
    }
    assertThat(server.requests()).isEqualTo(3);
    clock.advance(Duration.ofMinutes(5));
    server.runs(new ScriptedAnswer(ca));
    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();
  }

  @Test
  void serverErrorForOneCertificateHoldsUpNoOtherHoweverOftenItComes() {
    server.fails(500);
    for (int i = 0; i < 4; i++) {
      clock.advance(Duration.ofMinutes(6));
      assertThat(authenticator.authenticate(alice.chain())).hasMessageContaining("status 500");
    }
    server.runs(new ScriptedAnswer(ca));
    assertThat(authenticator.authenticate(client("CN=bob").chain())).isAuthenticated();
  }

  @Test
  void serverThatIsDownForOneCaIsStillAskedForAnother() {
    TestCa other = TestCa.root("CN=Other", clock).issue();
    PkiAuthenticator others = other.authenticator(other.realm("other").revocation(checker));
    server.fails(500);
    for (int i = 0; i < 4; i++) {
      TestCertificate each = other.client("CN=c" + i).ocspResponder(server.url()).issue();
      assertThat(others.authenticate(each.chain())).hasMessageContaining("status 500");
    }
    server.runs(new ScriptedAnswer(ca));
    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();
  }

  @Test
  void pauseDoublesUpToFiveMinutes() {
    List<Long> pauses =
        Stream.iterate(
                Backoff.after(null, "down", Duration.ofHours(1)),
                last -> Backoff.after(last, "down", Duration.ofHours(1)))
            .limit(7)
            .map(backoff -> backoff.pause().toSeconds())
            .toList();
    assertThat(pauses).containsExactly(10L, 20L, 40L, 80L, 160L, 300L, 300L);
  }

  @Test
  void oneClientsBadAnswerDoesNotHoldUpAnother() {
    ScriptedAnswer unknown = new ScriptedAnswer(ca);
    unknown.status = new UnknownStatus();
    server.runs(unknown);
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOCATION_UNKNOWN);
    server.runs(new ScriptedAnswer(ca));
    assertThat(authenticator.authenticate(client("CN=bob").chain())).isAuthenticated();
  }

  @Test
  void freshAnswerOutlivesAFailedRefresh() throws InterruptedException {
    server.runs(new ScriptedAnswer(ca));
    authenticator.authenticate(alice.chain());
    server.fails(503);
    clock.advance(Duration.ofMinutes(40));
    try (LogCapture log = LogCapture.start()) {
      authenticator.authenticate(alice.chain());
      await(() -> log.text().contains("503"));
    }
    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();
    clock.advance(HOUR);
    assertThat(authenticator.authenticate(alice.chain())).hasMessageContaining("503");
  }

  @Test
  void threadsStartWithTheFirstFetchAndCloseEndsThemMidFetch() throws Exception {
    assertThat(fetchThreads()).isEmpty();
    server.hangs();
    CompletableFuture<AuthenticationResult> waiting =
        CompletableFuture.supplyAsync(() -> authenticator.authenticate(alice.chain()));
    await(() -> server.requests() == 1);
    assertThat(fetchThreads()).isNotEmpty().allMatch(Thread::isDaemon);

    checker.close();

    assertThat(waiting.get()).isRejectedFor(REVOCATION_UNKNOWN).hasMessageContaining("closed");
    assertThat(authenticator.authenticate(alice.chain())).hasMessageContaining("closed");
    assertThat(fetchThreads()).isEmpty();
  }
}
