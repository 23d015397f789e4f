package dev.certrealm.internal.fetch;

import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.diagnostics.Reason.REVOKED;
import static dev.certrealm.revocation.RevocationChecker.Source.CRL;
import static dev.certrealm.revocation.RevocationChecker.Source.OCSP;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Rejected;
import dev.certrealm.internal.ocsp.ScriptedAnswer;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.support.ScriptedServer;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestResponder;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** While its source answers, a revocation takes effect within twice the refresh time. */
@Tag("sockets")
class FreshnessTest extends RevocationFixture {
  private static final Duration REFRESH = Duration.ofMinutes(5);

  private final ScriptedServer server = closing(new ScriptedServer());
  private final TestResponder responder =
      closing(ca.startResponder().validFor(DAY.multipliedBy(30)));
  private final TestCertificate alice =
      ca.client("CN=alice")
          .ocspResponder(responder.ocspUrl())
          .crlDistributionPoint(responder.crlUrl())
          .issue();
  private final TestCertificate bob =
      ca.client("CN=bob").crlDistributionPoint(server.url()).issue();

  @ParameterizedTest
  @CsvSource({"CRL, PT10M", "OCSP, PT10M", "CRL, P7D", "OCSP, P7D", "CRL, -PT1M", "OCSP, -PT1M"})
  void firstRequestAfterAGapOrASetBackClockIsRefused(
      RevocationChecker.Source source, Duration gap) {
    clock.advance(HOUR);
    PkiAuthenticator authenticator = under(fetching(source).refresh(REFRESH));
    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();

    ca.revoke(alice);
    clock.advance(gap);

    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOKED);
  }

  @Test
  void clockThatStandsStillStopsNoRefresh() throws InterruptedException {
    PkiAuthenticator authenticator = under(fetching(CRL).refresh(Duration.ofSeconds(1)));
    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();

    ca.revoke(alice);

    await(() -> authenticator.authenticate(alice.chain()) instanceof Rejected);
  }

  @Test
  void clientInSteadyUseIsAnsweredWhileTheRefreshHangs() throws InterruptedException {
    server.serves(ca.crl().encode());
    PkiAuthenticator authenticator = under(fetching(CRL).refresh(REFRESH));
    authenticator.authenticate(bob.chain());
    CountDownLatch release = new CountDownLatch(1);
    ca.revoke(bob);
    server.runs(
        (exchange, request) -> {
          release.await();
          ScriptedServer.send(exchange, ca.crl().encode());
        });

    clock.advance(REFRESH);
    assertThat(authenticator.authenticate(bob.chain())).isAuthenticated();
    release.countDown();

    await(() -> authenticator.authenticate(bob.chain()) instanceof Rejected);
  }

  @Test
  void overdueDataIsUsedIfTheFetchFailsAndStaleDataOnlyInTheGrace() {
    server.serves(ca.crl().validFor(DAY).encode());
    PkiAuthenticator authenticator = under(fetching(CRL).grace(HOUR));
    authenticator.authenticate(bob.chain());
    server.fails(503);

    clock.advance(DAY);
    assertThat(authenticator.authenticate(bob.chain())).doesNotHaveMetadata("pki_revocation");
    assertThat(server.requests()).isEqualTo(2);
    clock.advance(Duration.ofMinutes(30));
    assertThat(authenticator.authenticate(bob.chain())).hasMetadata("pki_revocation", "stale");

    ca.revoke(bob);
    server.serves(ca.crl().encode());
    clock.advance(Duration.ofMinutes(5));
    assertThat(authenticator.authenticate(bob.chain())).isRejectedFor(REVOKED);
  }

  @ParameterizedTest
  @CsvSource({
    "ETag, \"v1\", If-None-Match",
    "Last-Modified, 'Sat, 01 Jun 2019 11:00:00 GMT', If-Modified-Since"
  })
  void unchangedCrlIsAskedForConditionallyUntilItIsStale(
      String validator, String value, String condition) {
    List<String> asked = new CopyOnWriteArrayList<>();
    server.runs(
        (exchange, request) -> {
          asked.add(String.valueOf(exchange.getRequestHeaders().getFirst(condition)));
          if (exchange.getRequestHeaders().containsKey(condition)) {
            exchange.sendResponseHeaders(304, -1);
          } else {
            exchange.getResponseHeaders().set(validator, value);
            ScriptedServer.send(exchange, ca.crl().validFor(DAY).encode());
          }
        });
    PkiAuthenticator authenticator = under(fetching(CRL));

    for (Duration gap : List.of(Duration.ZERO, HOUR.multipliedBy(2), DAY)) {
      clock.advance(gap);
      assertThat(authenticator.authenticate(bob.chain())).isAuthenticated();
    }
    assertThat(asked).containsExactly("null", value, "null");
  }

  @ParameterizedTest
  @CsvSource({"CRL, OCSP, false", "OCSP, CRL, false", "CRL, OCSP, true"})
  void overdueDataOfASourceThatIsDownDoesNotHideOneThatAnswers(
      RevocationChecker.Source first, RevocationChecker.Source second, boolean isListed) {
    TestCertificate carol =
        ca.client("CN=carol")
            .crlDistributionPoint(first == CRL ? server.url() : responder.crlUrl())
            .ocspResponder(first == CRL ? responder.ocspUrl() : server.url())
            .issue();
    if (first == CRL) {
      server.serves(ca.crl().encode());
    } else {
      server.runs(new ScriptedAnswer(ca));
    }
    PkiAuthenticator authenticator =
        under(
            (isListed ? fetching(second).crlUrls(server.url()) : fetching(first, second))
                .refresh(REFRESH));
    assertThat(authenticator.authenticate(carol.chain())).isAuthenticated();
    assertThat(responder.requests()).isZero();

    server.fails(503);
    ca.revoke(carol);
    clock.advance(REFRESH.multipliedBy(2));

    assertThat(authenticator.authenticate(carol.chain())).isRejectedFor(REVOKED);
  }

  @Test
  void overdueCrlDoesNotClearWhileItsSuccessorIsOnItsWay() throws InterruptedException {
    server.serves(ca.crl().encode());
    PkiAuthenticator authenticator = under(fetching(CRL).timeout(Duration.ofSeconds(2)));
    await(() -> authenticator.authenticate(bob.chain()) instanceof Authenticated);
    ca.revoke(bob);
    server.runs(
        (exchange, request) -> {
          exchange.sendResponseHeaders(200, 0);
          for (byte next : ca.crl().encode()) {
            exchange.getResponseBody().write(next);
            exchange.getResponseBody().flush();
            Thread.sleep(100);
          }
        });

    clock.advance(DAY);

    assertThat(authenticator.authenticate(bob.chain()))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("timed out");
  }

  @Test
  void overdueCrlDoesNotClearOnceHangingServersHaveUsedUpTheWait() throws InterruptedException {
    CertificateBuilder<TestCertificate> client = ca.client("CN=carol").ocspResponder(server.url());
    List.of("a", "b", "c", "d")
        .forEach(mirror -> client.crlDistributionPoint(server.url() + mirror));
    List<X509Certificate> chain = client.issue().chain();
    server.serves(ca.crl().encode());
    PkiAuthenticator authenticator = under(fetching(CRL, OCSP).timeout(Duration.ofMillis(500)));
    await(
        () -> {
          clock.advance(Duration.ofMinutes(5));
          return authenticator.authenticate(chain) instanceof Authenticated;
        });

    server.hangs();
    clock.advance(HOUR.multipliedBy(2));

    assertThat(authenticator.authenticate(chain)).isRejectedFor(REVOCATION_UNKNOWN);
  }

  @Test
  void redirectToAnotherHostIsFollowedOnlyIfThatIsListed() {
    server.redirects(responder.crlUrl().replace("127.0.0.1", "localhost"));

    assertThat(under(fetching(CRL).redirectHosts("*.example.com")).authenticate(bob.chain()))
        .hasMessageContaining("revocation.redirect_hosts");
    assertThat(under(fetching(CRL).redirectHosts("LOCAL*")).authenticate(bob.chain()))
        .isAuthenticated();
  }
}
