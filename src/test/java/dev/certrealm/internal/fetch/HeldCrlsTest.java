package dev.certrealm.internal.fetch;

import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.diagnostics.Reason.REVOKED;
import static dev.certrealm.revocation.RevocationChecker.OnUnknown.ALLOW;
import static dev.certrealm.revocation.RevocationChecker.Scope.LEAF;
import static dev.certrealm.revocation.RevocationChecker.Source.CRL;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.security.cert.CRLReason.CERTIFICATE_HOLD;
import static java.security.cert.CRLReason.KEY_COMPROMISE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Rejected;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.support.ScriptedServer;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.CrlBuilder;
import dev.certrealm.testing.TestCertificate;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x509.DistributionPoint;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.IssuingDistributionPoint;
import org.bouncycastle.asn1.x509.ReasonFlags;
import org.junit.jupiter.api.Test;

/** What fetched CRLs may replace, and what they need beside them to clear. */
class HeldCrlsTest extends RevocationFixture {
  private final ScriptedServer server = closing(new ScriptedServer());
  private final ScriptedServer deltas = closing(new ScriptedServer());
  private final TestCertificate alice = client("CN=alice").issue();
  private final TestCertificate bob = client("CN=bob").issue();
  private final TestCertificate signer =
      client("CN=Root CA").extendedKeyUsage().keyUsage("cRLSign").issue();

  private CertificateBuilder<TestCertificate> client(String subject) {
    return ca.client(subject).crlDistributionPoint(server.url());
  }

  private List<X509Certificate> withSigner(TestCertificate client) {
    return List.of(client.certificate(), signer.certificate());
  }

  private CrlBuilder base(int number) {
    return announcingDelta(ca.crl().number(number), deltas.url());
  }

  private CrlBuilder partition(int reasons) {
    IssuingDistributionPoint scope =
        new IssuingDistributionPoint(null, false, false, new ReasonFlags(reasons), false, false);
    return ca.crl().extension(Extension.issuingDistributionPoint.getId(), true, der(scope));
  }

  @Test
  void revokedSignerNeitherDisplacesTheCasListNorKeepsOutItsNext() {
    CrlBuilder forged = ca.crl().number(99).signedWith(signer.keyPair());
    ca.revoke(signer);
    ca.revoke(alice);
    server.serves(ca.crl().validFor(HOUR).encode());
    PkiAuthenticator authenticator = under(fetching(CRL).scope(LEAF));
    assertThat(authenticator.authenticate(withSigner(alice))).isRejectedFor(REVOKED);

    clock.advance(DAY);
    server.serves(forged.validity(clock.instant(), clock.instant().plus(HOUR)).encode());
    assertThat(authenticator.authenticate(withSigner(alice))).isRejectedFor(REVOKED);
    assertThat(authenticator.authenticate(withSigner(bob))).isRejectedFor(REVOCATION_UNKNOWN);

    clock.advance(DAY);
    server.serves(ca.crl().encode());
    assertThat(authenticator.authenticate(bob.chain())).isAuthenticated();
  }

  @Test
  void signerOfUnknownStatusDoesNotClearUnderLeafScope() {
    server.serves(ca.crl().signedWith(signer.keyPair()).encode());
    assertThat(under(fetching(CRL).scope(LEAF)).authenticate(withSigner(alice)))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("status of the CRL signer");
  }

  @Test
  void deltaOfAnotherKeyDoesNotStandInForTheCas() {
    ca.revoke(signer);
    server.serves(base(1).encode());
    deltas.serves(ca.crl().number(2).deltaOf(1).signedWith(signer.keyPair()).encode());
    assertThat(under(fetching(CRL)).authenticate(withSigner(alice)))
        .isRejectedFor(REVOCATION_UNKNOWN);
  }

  @Test
  void clientThatLeavesOutTheSignerDoesNotHoldUpOneThatSendsIt() {
    ca.revoke(bob);
    server.serves(ca.crl().signedWith(signer.keyPair()).encode());
    PkiAuthenticator authenticator = under(fetching(CRL));
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOCATION_UNKNOWN);
    assertThat(authenticator.authenticate(withSigner(bob))).isRejectedFor(REVOKED);
    assertThat(server.requests()).isEqualTo(2);
  }

  @Test
  void otherPartitionsDisplaceNothingAndAreCounted() {
    server.serves(ca.crl().entry(serialOf(alice), KEY_COMPROMISE).validFor(HOUR).encode());
    PkiAuthenticator authenticator = under(fetching(CRL));
    for (int i = 1; i <= 17; i++) {
      assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOKED);
      clock.advance(DAY);
      server.serves(partition(i).validFor(HOUR).encode());
    }
    assertThat(authenticator.authenticate(bob.chain())).hasMessageContaining("limit of 16 CRLs");
  }

  @Test
  void oldDeltaStandsUntilACompleteCrlCoversIt() {
    server.serves(base(1).encode());
    deltas.serves(
        ca.crl()
            .number(2)
            .deltaOf(1)
            .entry(serialOf(alice), CERTIFICATE_HOLD)
            .validFor(HOUR)
            .encode());
    PkiAuthenticator authenticator = under(fetching(CRL).onUnknown(ALLOW));
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOKED);

    clock.advance(DAY.multipliedBy(8));
    server.fails(404);
    deltas.serves(ca.crl().number(4).deltaOf(3).encode());
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOKED);

    clock.advance(Duration.ofMinutes(10));
    server.serves(base(3).encode());
    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();
  }

  @Test
  void coveredDeltasAndBasesDoNotPileUp() {
    PkiAuthenticator authenticator = under(fetching(CRL));
    for (int i = 1; i < 40; i += 2) {
      server.serves(base(i).validFor(HOUR).encode());
      deltas.serves(ca.crl().number(i + 1L).deltaOf(i).validFor(HOUR).encode());
      assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();
      clock.advance(DAY);
    }
  }

  @Test
  void deltaThatAFileAnnouncesIsFetchedAndNeeded() {
    assertThat(under(files(base(1))).authenticate(alice.chain())).isAuthenticated();
    assertThat(under(files(base(1)).fetch(CRL)).authenticate(alice.chain()))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("the delta CRL from");
    int asked = server.requests();
    deltas.serves(ca.crl().number(2).deltaOf(1).entry(serialOf(alice), KEY_COMPROMISE).encode());
    PkiAuthenticator authenticator =
        under(files(base(1)).fetch(CRL).timeout(Duration.ofMinutes(1)));
    assertThat(authenticator.authenticate(bob.chain())).isAuthenticated();
    assertThat(server.requests()).isEqualTo(asked);
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOKED);
  }

  @Test
  void forgedFileCausesNoFetchOfItsDelta() {
    server.serves(ca.crl().encode());
    assertThat(
            under(files(base(1).signedWith(bob.keyPair())).fetch(CRL)).authenticate(alice.chain()))
        .isAuthenticated();
    assertThat(deltas.requests()).isZero();
  }

  @Test
  void revocationFromAMirrorThatIsNotAskedWinsOverUnknown() {
    ScriptedServer mirror = closing(new ScriptedServer());
    byte[] both =
        points(
            new DistributionPoint(pointNamed(deltas.url()), null, null),
            new DistributionPoint(pointNamed(mirror.url()), null, null));
    TestCertificate carol = client("CN=carol").extension("2.5.29.46", false, both).issue();
    int some = ReasonFlags.keyCompromise;
    server.serves(partition(some).number(1).encode());
    byte[] unaware = partition(some).number(2).deltaOf(1).encode();
    mirror.serves(
        partition(some)
            .number(3)
            .deltaOf(1)
            .entry(serialOf(carol), KEY_COMPROMISE)
            .validFor(DAY)
            .encode());
    PkiAuthenticator authenticator = under(fetching(CRL).onUnknown(ALLOW));
    assertThat(authenticator.authenticate(carol.chain())).isRejectedFor(REVOKED);

    deltas.serves(unaware);
    clock.advance(DAY.plus(HOUR));
    assertThat(authenticator.authenticate(carol.chain())).isRejectedFor(REVOKED);
  }

  @Test
  void unknownNamesTheLastFailureThoughAFreshCrlIsHeld() throws InterruptedException {
    server.serves(partition(ReasonFlags.keyCompromise).encode());
    PkiAuthenticator authenticator = under(fetching(CRL));
    assertThat(authenticator.authenticate(alice.chain())).hasMessageContaining("only some reasons");
    server.fails(404);
    clock.advance(DAY);
    await(
        () ->
            ((Rejected) authenticator.authenticate(alice.chain()))
                .message()
                .contains("status 404"));
  }

  @Test
  void manyStaleFilesDoNotCrowdOutTheFetchFailure() {
    CrlBuilder[] stale = Stream.generate(ca::crl).limit(8).toArray(CrlBuilder[]::new);
    clock.advance(DAY.multipliedBy(8));
    assertThat(under(files(stale).fetch(CRL)).authenticate(alice.chain()))
        .hasMessageContaining("HTTP status 404");
  }
}
