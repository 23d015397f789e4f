package dev.certrealm.revocation;

import static dev.certrealm.Chains.sent;
import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.diagnostics.Reason.REVOKED;
import static dev.certrealm.revocation.RevocationChecker.OnUnknown.ALLOW;
import static dev.certrealm.revocation.RevocationChecker.Scope.LEAF;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.security.cert.CRLReason.KEY_COMPROMISE;

import dev.certrealm.Der;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.CrlBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.util.List;
import java.util.stream.IntStream;
import org.bouncycastle.asn1.x509.GeneralName;
import org.junit.jupiter.api.Test;

/** A revoked client does not get in by another path, a later realm or the cache. */
class RevokedEverywhereTest extends RevocationFixture {
  private final TestCa issuing = ca.intermediate("CN=Issuing CA").issue();
  private final TestCertificate alice = issuing.issue("CN=alice");
  private final TestCertificate signer = ca.client("CN=Issuing CA").keyUsage("cRLSign").issue();
  private final CrlBuilder signersList =
      issuing.crl().entry(serialOf(alice), KEY_COMPROMISE).signedWith(signer.keyPair());

  @Test
  void pathOnWhichTheRevokingSignerDoesNotCountIsNoWayIn() {
    TestCa other = TestCa.root("CN=Other Root", clock).issue();
    TestCa cross = other.crossSign(issuing).validFor(HOUR).issue();
    PkiRealm.Builder realm =
        ca.realm("test").certificateAuthorities(other.chain()).intermediates(signer.chain());
    PkiAuthenticator authenticator =
        under(files(ca.crl(), issuing.crl(), signersList).scope(LEAF), realm);

    assertThat(authenticator.authenticate(sent(alice, cross))).isAuthenticated();
    assertThat(authenticator.authenticate(sent(alice, cross, issuing))).isRejectedFor(REVOKED);
  }

  @Test
  void signerUnderAHigherAnchorRevokesWhatALowerOneWouldAllow() {
    PkiRealm.Builder realm =
        ca.realm("test")
            .certificateAuthorities(List.of(issuing.certificate()))
            .intermediates(signer.chain());

    assertThat(
            under(files(ca.crl(), signersList).onUnknown(ALLOW), realm).authenticate(sent(alice)))
        .isRejectedFor(REVOKED);
  }

  @Test
  void tooManyNamesToCheckDoNotOpenTheNextRealm() {
    GeneralName[] hosts =
        IntStream.range(0, 501).mapToObj(i -> Der.dns("host" + i)).toArray(GeneralName[]::new);
    TestCa constrained =
        TestCa.root("CN=Root CA", clock)
            .keyPair(ca.keyPair())
            .extension(Der.NAME_CONSTRAINTS, true, Der.permitting(hosts))
            .issue();
    CertificateBuilder<TestCertificate> builder = ca.client("CN=bob");
    IntStream.range(0, 501).forEach(i -> builder.dnsName("host" + i));
    TestCertificate bob = builder.issue();
    ca.revoke(bob);
    PkiRealm.Builder strict =
        constrained.realm("strict").revocation(closing(files(ca.crl()).build()));

    assertThat(ca.authenticator(strict, ca.realm("lenient")).authenticate(bob.chain()))
        .isRejectedFor(REVOCATION_UNKNOWN);
  }

  @Test
  void reloadedCrlEndsACachedAnswer() {
    TestCertificate bob = ca.issue("CN=bob");
    PkiAuthenticator authenticator =
        under(RevocationChecker.builder().crls(ca.crl().write(folder.resolve("ca.crl"))));
    assertThat(authenticator.authenticate(bob.chain())).isAuthenticated();

    ca.revoke(bob);
    ca.crl().write(folder.resolve("ca.crl"));
    authenticator.reload();

    assertThat(authenticator.authenticate(bob.chain())).isRejectedFor(REVOKED);
  }
}
