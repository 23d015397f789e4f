package dev.certrealm.internal.crl;

import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.diagnostics.Reason.REVOKED;
import static dev.certrealm.revocation.RevocationChecker.OnUnknown.ALLOW;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.security.cert.CRLReason.CERTIFICATE_HOLD;
import static java.security.cert.CRLReason.KEY_COMPROMISE;
import static java.security.cert.CRLReason.REMOVE_FROM_CRL;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.status.CrlPoint;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.support.LogCapture;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.testing.CrlBuilder;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.cert.CRLReason;
import java.time.Duration;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.x509.CertificateList;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.IssuingDistributionPoint;
import org.bouncycastle.asn1.x509.ReasonFlags;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which CRL counts, and what it then says. */
class CrlRulesTest extends RevocationFixture {
  private final TestCertificate alice = ca.issue("CN=alice");

  private AuthenticationResult aliceUnder(CrlBuilder... crls) {
    return under(files(crls)).authenticate(alice.chain());
  }

  private CrlBuilder listing(CRLReason reason) {
    return ca.crl().entry(serialOf(alice), reason);
  }

  private static CrlBuilder stale(CrlBuilder crl) {
    return crl.validity(NOW.minus(DAY), NOW.minusSeconds(1));
  }

  private static CrlBuilder scoped(CrlBuilder crl, IssuingDistributionPoint scope) {
    return crl.extension(Extension.issuingDistributionPoint.getId(), true, der(scope));
  }

  private CrlBuilder forReasons(int reasons) {
    return scoped(
        ca.crl(),
        new IssuingDistributionPoint(null, false, false, new ReasonFlags(reasons), false, false));
  }

  @Test
  void revokedClientIsNamedWithDateReasonAndFile() {
    ca.revoke(alice);
    assertThat(aliceUnder(ca.crl()))
        .isRejectedFor(REVOKED)
        .hasMessageContaining("'CN=alice'")
        .hasMessageContaining("2030-06-01T12:00:00Z (key compromise)")
        .hasMessageContaining("1.crl");
  }

  @Test
  void crlClearsThroughItsLastSecondAndBoundsTheAnswer() {
    PkiAuthenticator authenticator = under(files(ca.crl().validFor(HOUR)));
    clock.advance(HOUR);
    Authenticated user = (Authenticated) authenticator.authenticate(alice.chain());
    assertThat(user.validUntil()).isEqualTo(NOW.plus(HOUR));
    clock.advance(Duration.ofSeconds(1));
    assertThat(authenticator.authenticate(alice.chain()))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("stale since its next update at 2030-06-01T13:00:00Z");
  }

  @Test
  void signatureWithUnusedBitsClearsNobody() throws IOException {
    byte[] der = ca.crl().encode();
    int signatureBytes = CertificateList.getInstance(der).getSignature().getOctets().length;
    der[der.length - signatureBytes - 1] = 1;
    Path file = Files.write(folder.resolve("padded.crl"), der);

    assertThat(under(RevocationChecker.builder().crls(file)).authenticate(alice.chain()))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("signature");
  }

  @Test
  void crlWithoutNextUpdateRevokesButDoesNotClear() {
    assertThat(aliceUnder(ca.crl().validity(NOW, null))).isRejectedFor(REVOCATION_UNKNOWN);
    assertThat(aliceUnder(listing(KEY_COMPROMISE).validity(NOW, null))).isRejectedFor(REVOKED);
  }

  @Test
  void staleCrlRevokesEvenWhereUnknownIsAllowed() {
    assertThat(
            under(files(stale(listing(KEY_COMPROMISE))).onUnknown(ALLOW))
                .authenticate(alice.chain()))
        .isRejectedFor(REVOKED);
  }

  @Test
  void allowedUnknownWarnsOnceAndIsReusedBriefly() throws FaultException {
    RevocationChecker checker = files(stale(ca.crl())).onUnknown(ALLOW).build();
    try (LogCapture log = LogCapture.start()) {
      assertThat(verdict(checker, alice).reusableUntil()).isEqualTo(NOW.plusSeconds(5));
      clock.advance(Duration.ofSeconds(10));
      verdict(checker, alice);
      assertThat(log.text()).containsOnlyOnce("on_unknown is allow").contains("CN=alice", "stale");
    }
  }

  @Test
  void futureCrlRevokesAtOnceAndClearsWithinClockSkew() {
    assertThat(
            aliceUnder(ca.crl(), listing(KEY_COMPROMISE).validity(NOW.plus(HOUR), NOW.plus(DAY))))
        .isRejectedFor(REVOKED);

    PkiAuthenticator early = under(files(ca.crl().validity(NOW.plus(HOUR), NOW.plus(DAY))));
    clock.set(NOW.plus(Duration.ofMinutes(55)).minusSeconds(1));
    assertThat(early.authenticate(alice.chain()))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("in the future");
    clock.advance(Duration.ofSeconds(1));
    assertThat(early.authenticate(alice.chain())).isAuthenticated();
  }

  @Test
  void forgedCrlNeitherClearsNorRevokes() {
    KeyPair forger = TestCa.create().keyPair();
    assertThat(aliceUnder(ca.crl().signedWith(forger)))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("signature does not match");
    assertThat(aliceUnder(ca.crl(), listing(KEY_COMPROMISE).signedWith(forger))).isAuthenticated();
    assertThat(aliceUnder(listing(KEY_COMPROMISE), ca.crl().signedWith(forger)))
        .isRejectedFor(REVOKED);
  }

  @Test
  void crlWithAnUnknownCriticalExtensionRevokesButDoesNotClear() {
    byte[] value = der(DERNull.INSTANCE);
    assertThat(aliceUnder(ca.crl().extension("1.2.3.4", false, value))).isAuthenticated();
    assertThat(aliceUnder(listing(KEY_COMPROMISE).extension("1.2.3.4", true, value)))
        .isRejectedFor(REVOKED);
    assertThat(aliceUnder(ca.crl().extension("1.2.3.4", true, value)))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("1.2.3.4");
  }

  @Test
  void sha1CrlCountsOnlyInTheRealmThatAllowsIt() {
    RevocationChecker shared = files(ca.crl().signatureAlgorithm("SHA1withECDSA")).build();
    PkiRealm.Builder legacy = ca.realm("legacy").allowLegacyAlgorithms(true).revocation(shared);
    assertThat(ca.authenticator(legacy).authenticate(alice.chain())).isAuthenticated();
    assertThat(under(shared).authenticate(alice.chain()))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("allow_legacy_algorithms");
  }

  @ParameterizedTest
  @CsvSource({"ED25519,Ed25519", "EC_P384,SHA384withECDSA", "RSA_2048,SHA256withRSAandMGF1"})
  void everyKindOfSignatureIsChecked(KeyType type, String algorithm) {
    TestCa other = TestCa.root("CN=Other", clock).keyType(type).issue();
    assertThat(
            under(files(other.crl().signatureAlgorithm(algorithm)), other.realm("other"))
                .authenticate(other.issue("CN=bob").chain()))
        .isAuthenticated();
  }

  @Test
  void newestCrlWinsInEitherOrder() {
    CrlBuilder held = listing(CERTIFICATE_HOLD);
    CrlBuilder lifted = ca.crl();
    assertThat(aliceUnder(held)).isRejectedFor(REVOKED).hasMessageContaining("lift the hold");
    assertThat(aliceUnder(held, lifted)).isAuthenticated();
    assertThat(aliceUnder(lifted, held)).isAuthenticated();
    assertThat(aliceUnder(lifted, listing(KEY_COMPROMISE))).isRejectedFor(REVOKED);
  }

  @Test
  void whereNumberAndDateDisagreeTheRevocationStands() {
    CrlBuilder older = ca.crl().number(9).validity(NOW.minus(HOUR), NOW.plus(DAY));
    assertThat(aliceUnder(older, listing(KEY_COMPROMISE).number(1))).isRejectedFor(REVOKED);
  }

  @Test
  void deltaRevokesAndLiftsHolds() {
    BigInteger serial = serialOf(alice);
    CrlBuilder clean = ca.crl().number(1);
    CrlBuilder held = listing(CERTIFICATE_HOLD).number(1);
    assertThat(aliceUnder(clean, ca.crl().deltaOf(1).entry(serial, KEY_COMPROMISE)))
        .isRejectedFor(REVOKED);
    assertThat(aliceUnder(held, ca.crl().deltaOf(1))).isRejectedFor(REVOKED);
    assertThat(aliceUnder(held, ca.crl().deltaOf(1).entry(serial, REMOVE_FROM_CRL)))
        .isAuthenticated();
    assertThat(aliceUnder(held, ca.crl().deltaOf(2).entry(serial, REMOVE_FROM_CRL)))
        .isRejectedFor(REVOKED);
  }

  @Test
  void deltaClearsOnlyWithItsBase() {
    CrlBuilder base = stale(announcingDelta(ca.crl().number(1), "ldap:///delta"));
    assertThat(aliceUnder(ca.crl().deltaOf(1)))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("builds on is missing");
    assertThat(aliceUnder(base, ca.crl().deltaOf(1))).isAuthenticated();
    assertThat(aliceUnder(base, ca.crl().deltaOf(2))).isRejectedFor(REVOCATION_UNKNOWN);
  }

  @Test
  void crlOfAnotherPointOrKindDoesNotClear() {
    TestCertificate bob = ca.client("CN=bob").crlDistributionPoint("LDAP://Dir/one").issue();
    CrlBuilder one =
        scoped(ca.crl(), new IssuingDistributionPoint(pointNamed("ldap://dir/one"), false, false));
    assertThat(under(files(one)).authenticate(bob.chain())).isAuthenticated();
    assertThat(aliceUnder(one)).hasMessageContaining("does not name");
    assertThat(
            aliceUnder(
                scoped(
                    ca.crl(), new IssuingDistributionPoint(null, false, true, null, false, false))))
        .hasMessageContaining("does not cover clients");
  }

  @Test
  void reasonsMustAllBeCovered() {
    CrlBuilder some = forReasons(ReasonFlags.keyCompromise);
    assertThat(aliceUnder(some)).hasMessageContaining("only some reasons");
    assertThat(aliceUnder(some, forReasons(CrlPoint.ALL_REASONS & ~ReasonFlags.keyCompromise)))
        .isAuthenticated();
  }

  @Test
  void supersededDeltaLiftsNothing() {
    CrlBuilder held = listing(CERTIFICATE_HOLD).number(1);
    CrlBuilder lifting = ca.crl().number(2).deltaOf(1).entry(serialOf(alice), REMOVE_FROM_CRL);
    assertThat(aliceUnder(held, lifting, ca.crl().number(3).deltaOf(1))).isRejectedFor(REVOKED);
  }
}
