package dev.certrealm.internal.fetch;

import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.diagnostics.Reason.REVOKED;
import static dev.certrealm.revocation.RevocationChecker.OnUnknown.ALLOW;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.support.LogCapture;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.support.ScriptedServer;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.IssuingDistributionPoint;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Addresses in {@code revocation.crls}. */
@Tag("sockets")
class ListedCrlsTest extends RevocationFixture {
  private final ScriptedServer server = closing(new ScriptedServer());
  private final TestCertificate alice = ca.issue("CN=alice");
  private final TestCertificate bob = ca.issue("CN=bob");

  private static RevocationChecker.Builder listing(String... urls) {
    return RevocationChecker.builder().crlUrls(urls).timeout(Duration.ofMinutes(1));
  }

  private String overHttps(TestCa issuer, ScriptedServer.Script script) throws IOException {
    HttpsServer https =
        HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    https.setHttpsConfigurator(new HttpsConfigurator(issuer.serverContext()));
    https.createContext(
        "/",
        exchange -> {
          try (exchange) {
            script.run(exchange, new byte[0]);
          } catch (Exception e) {
            throw new IOException(e);
          }
        });
    https.start();
    closing(() -> https.stop(0));
    return "https://localhost:" + https.getAddress().getPort() + "/1.0/crl";
  }

  private byte[] crlNamingAPoint() {
    byte[] point =
        der(
            new IssuingDistributionPoint(
                pointNamed("https://ca.example.com/1.0/crl"), false, false));
    return ca.crl().extension(Extension.issuingDistributionPoint.getId(), true, point).encode();
  }

  @Test
  void addressIsFetchedAndRefreshedWithNoClientAsking() throws InterruptedException {
    server.serves(ca.crl().encode());
    RevocationChecker checker = listing(server.url()).build();
    PkiAuthenticator authenticator = under(checker);
    await(() -> versionOf(checker) == 1);

    ca.revoke(bob);
    server.serves(ca.crl().encode());
    clock.advance(HOUR);
    await(() -> versionOf(checker) == 2);

    assertThat(authenticator.authenticate(bob.chain())).isRejectedFor(REVOKED);
    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();
    assertThat(server.requests()).isEqualTo(2);
  }

  @Test
  void stepCasCrlIsFetchedUnderItsOwnRoot() throws IOException {
    ca.revoke(bob);
    String url =
        overHttps(ca, (exchange, request) -> ScriptedServer.send(exchange, crlNamingAPoint()));
    PkiAuthenticator authenticator = under(listing(url).ignoreDistributionPoints(true));

    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();
    assertThat(authenticator.authenticate(bob.chain())).isRejectedFor(REVOKED);
    assertThat(under(listing(url.replace("localhost", "127.0.0.1"))).authenticate(bob.chain()))
        .isRejectedFor(REVOKED);
  }

  @Test
  void httpsServerUnderAnotherRootIsRefused() throws IOException {
    String url =
        overHttps(
            TestCa.create(clock),
            (exchange, request) -> ScriptedServer.send(exchange, ca.crl().encode()));

    assertThat(under(listing(url)).authenticate(alice.chain()))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("PKIX");
  }

  @Test
  void pointIsNotIgnoredOverHttpEvenAfterARedirectFromHttps() throws IOException {
    server.serves(crlNamingAPoint());
    String redirecting =
        overHttps(
            ca,
            (exchange, request) -> {
              exchange
                  .getResponseHeaders()
                  .set("Location", server.url().replace("127.0.0.1", "localhost"));
              exchange.sendResponseHeaders(302, -1);
            });

    assertThat(
            under(listing(server.url()).ignoreDistributionPoints(true)).authenticate(alice.chain()))
        .isRejectedFor(REVOCATION_UNKNOWN);
    assertThat(
            under(listing(redirecting).ignoreDistributionPoints(true)).authenticate(alice.chain()))
        .hasMessageContaining("from https to http");
  }

  @Test
  void bundleServesACaThatOnlyTheClientShows() throws IOException {
    TestCa issuing = ca.intermediate("CN=Issuing CA").issue();
    ByteArrayOutputStream bundle = new ByteArrayOutputStream();
    bundle.write(ca.crl().encode());
    bundle.write(issuing.crl().encode());
    server.serves(bundle.toByteArray());

    assertThat(under(listing(server.url())).authenticate(issuing.issue("CN=carol").chain()))
        .isAuthenticated();
  }

  @Test
  void forgedOrReplayedCrlPushesOutNoRevocation() {
    byte[] replayed = ca.crl().encode();
    clock.advance(HOUR);
    ca.revoke(bob);
    server.serves(ca.crl().encode());
    PkiAuthenticator authenticator = under(listing(server.url()).onUnknown(ALLOW));
    assertThat(authenticator.authenticate(bob.chain())).isRejectedFor(REVOKED);
    clock.advance(HOUR);

    for (byte[] next :
        List.of(replayed, TestCa.root("CN=Root CA", clock).issue().crl().number(99).encode())) {
      server.serves(next);
      clock.advance(HOUR.multipliedBy(2));
      assertThat(authenticator.authenticate(bob.chain())).isRejectedFor(REVOKED);
    }
  }

  @Test
  void addressThatHangsDoesNotHoldUpAnotherCasClients() {
    ScriptedServer hanging = closing(new ScriptedServer());
    hanging.hangs();
    server.serves(ca.crl().encode());

    try (LogCapture log = LogCapture.start()) {
      assertThat(under(listing(hanging.url(), server.url())).authenticate(alice.chain()))
          .isAuthenticated();
      assertThat(log.text()).doesNotContain("timed out");
    }
  }

  @Test
  void failureIsNamedWithoutTheQuery() {
    server.fails(404);

    assertThat(
            under(listing(server.url() + "?token=secret")).authenticate(alice.chain()).toString())
        .contains("404", server.url())
        .doesNotContain("secret");
  }
}
