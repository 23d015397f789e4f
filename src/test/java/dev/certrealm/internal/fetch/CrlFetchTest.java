package dev.certrealm.internal.fetch;

import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.diagnostics.Reason.REVOKED;
import static dev.certrealm.revocation.RevocationChecker.OnUnknown.ALLOW;
import static dev.certrealm.revocation.RevocationChecker.Source.CRL;
import static dev.certrealm.revocation.RevocationChecker.Source.OCSP;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.security.cert.CRLReason.KEY_COMPROMISE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.support.ScriptedServer;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestResponder;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** CRLs from distribution points. */
class CrlFetchTest extends RevocationFixture {
  private final ScriptedServer server = closing(new ScriptedServer());
  private final ScriptedServer second = closing(new ScriptedServer());
  private final TestCertificate alice =
      ca.client("CN=alice").crlDistributionPoint(server.url()).issue();

  private AuthenticationResult alice() {
    return under(fetching(CRL)).authenticate(alice.chain());
  }

  @Test
  void oneDownloadServesEveryClientOfTheCa() {
    TestCertificate bob = ca.client("CN=bob").crlDistributionPoint(server.url()).issue();
    ca.revoke(bob);
    server.serves(ca.crl().encode());
    PkiAuthenticator authenticator = under(fetching(CRL));
    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();
    assertThat(authenticator.authenticate(bob.chain()))
        .isRejectedFor(REVOKED)
        .hasMessageContaining(server.url());
    assertThat(server.requests()).isEqualTo(1);
  }

  @Test
  void unusableAddressesArePassedOverAndNamed() {
    CertificateBuilder<TestCertificate> bob = ca.client("CN=bob");
    Stream.of(
            "ldap:///CN=Root",
            ca.crl().write(folder.resolve("a")).toUri().toString(),
            "http://[",
            server.url())
        .forEach(bob::crlDistributionPoint);
    assertThat(under(fetching(CRL)).authenticate(bob.issue().chain()))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("HTTP status 404")
        .hasMessageContaining("'ldap:///CN=Root' is passed over");

    second.serves(ca.crl().encode());
    List<X509Certificate> chain =
        bob.crlDistributionPoint(second.url() + "Root CA.crl").issue().chain();
    PkiAuthenticator authenticator = under(fetching(CRL));
    assertThat(authenticator.authenticate(chain)).isAuthenticated();
    int asked = server.requests();
    clock.advance(Duration.ofMinutes(10));
    assertThat(authenticator.authenticate(chain)).isAuthenticated();
    assertThat(server.requests()).isEqualTo(asked);
  }

  @Test
  void redirectsStayOnTheHostAndAreCounted() {
    second.serves(ca.crl().encode());
    server.redirects(second.url());
    assertThat(alice()).isAuthenticated();
    server.redirects(second.url().replace("127.0.0.1", "localhost"));
    assertThat(alice()).hasMessageContaining("on the same host");
    assertThat(second.requests()).isEqualTo(1);
    int before = server.requests();
    server.redirects("/again");
    assertThat(alice()).hasMessageContaining("limit of 3");
    assertThat(server.requests() - before).isEqualTo(4);
  }

  @Test
  void hugeDownloadIsRefusedAtOnce() {
    server.runs(
        (exchange, request) -> {
          exchange.sendResponseHeaders(200, (256L << 20) + 1);
          exchange.getResponseBody().flush();
        });
    assertThat(alice()).hasMessageContaining("limit of 256 MiB");
  }

  @Test
  void nothingUntrustworthyPushesOutAKnownRevocation() {
    byte[] older = ca.crl().validFor(DAY.multipliedBy(30)).encode();
    server.serves(ca.crl().entry(serialOf(alice), KEY_COMPROMISE).validFor(HOUR).encode());
    PkiAuthenticator authenticator = under(fetching(CRL).onUnknown(ALLOW));
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOKED);
    for (byte[] served :
        List.of(
            older,
            ca.crl().signedWith(alice.keyPair()).encode(),
            ca.crl().deltaOf(1).encode(),
            TestCa.create(clock).crl().encode(),
            "<html>".getBytes(UTF_8))) {
      server.serves(served);
      clock.advance(HOUR.multipliedBy(2));
      assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOKED);
    }
    assertThat(server.requests()).isEqualTo(6);
  }

  @Test
  void announcedDeltaIsNeededAndRead() {
    server.serves(announcingDelta(ca.crl().number(1), second.url()).encode());
    assertThat(alice())
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("the delta CRL from");
    second.serves(ca.crl().deltaOf(1).validFor(HOUR).encode());
    assertThat(((Authenticated) alice()).validUntil()).isEqualTo(NOW.plus(HOUR));
    second.serves(ca.crl().deltaOf(1).entry(serialOf(alice), KEY_COMPROMISE).encode());
    assertThat(alice()).isRejectedFor(REVOKED);
  }

  @Test
  void deltaOfANewerBaseBringsThatBase() {
    server.serves(announcingDelta(ca.crl().number(1), second.url()).encode());
    second.serves(ca.crl().number(2).deltaOf(1).validFor(Duration.ofMinutes(1)).encode());
    PkiAuthenticator authenticator = under(fetching(CRL));
    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();

    clock.advance(Duration.ofMinutes(10));
    ca.revoke(alice);
    server.serves(announcingDelta(ca.crl().number(3), second.url()).encode());
    second.serves(ca.crl().number(4).deltaOf(3).encode());
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOKED);
  }

  @Test
  void filesComeFirstAndFetchingFillsIn() {
    server.serves(ca.crl().encode());
    PkiAuthenticator authenticator = under(files(ca.crl().validFor(HOUR)).fetch(CRL));
    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();
    assertThat(server.requests()).isZero();
    clock.advance(DAY);
    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();
    assertThat(server.requests()).isEqualTo(1);
  }

  @Test
  void revocationFromTheSecondSourceOutlastsTheReturnOfTheFirst() {
    TestResponder responder = closing(ca.startResponder());
    byte[] unaware = ca.crl().encode();
    ca.revoke(alice);
    PkiAuthenticator authenticator = under(fetching(CRL, OCSP).ocspResponder(responder.ocspUrl()));
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOKED);
    server.serves(unaware);
    clock.advance(HOUR);
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOKED);
    assertThat(server.requests()).isEqualTo(2);
  }
}
