package dev.certrealm.internal.ocsp;

import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.diagnostics.Reason.REVOKED;
import static dev.certrealm.revocation.RevocationChecker.OnUnknown.ALLOW;
import static dev.certrealm.revocation.RevocationChecker.Source.CRL;
import static dev.certrealm.revocation.RevocationChecker.Source.OCSP;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.security.cert.CRLReason.KEY_COMPROMISE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.support.ScriptedServer;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestResponder;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** Responders that sign with a certificate of their own, which can itself be revoked. */
class OcspDelegateTest extends RevocationFixture {
  private final ScriptedServer crls = closing(new ScriptedServer());
  private final TestResponder responder = closing(ca.startResponder());
  private final TestCertificate alice =
      ca.client("CN=alice").ocspResponder(responder.ocspUrl()).issue();
  private final TestCertificate delegate = delegate().crlDistributionPoint(crls.url()).issue();

  private CertificateBuilder<TestCertificate> delegate() {
    return ca.client("CN=responder").extendedKeyUsage("OCSPSigning");
  }

  private AuthenticationResult alice() {
    return under(fetching(OCSP, CRL)).authenticate(alice.chain());
  }

  @Test
  void delegateClearsOnlyWhileItsFetchedCrlClearsIt() {
    responder.signedBy(delegate);
    assertThat(alice())
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("lacks nocheck")
        .hasMessageContaining("HTTP status 404");
    crls.serves(ca.crl().validFor(Duration.ofMinutes(1)).encode());
    assertThat(((Authenticated) alice()).validUntil()).isEqualTo(NOW.plusSeconds(60));
    ca.revoke(delegate);
    crls.serves(ca.crl().encode());
    assertThat(alice()).isRejectedFor(REVOCATION_UNKNOWN).hasMessageContaining("which is revoked");
  }

  @Test
  void delegateThatNamesNoCrlLeavesTheWordToTheClients() {
    TestCertificate bob =
        ca.client("CN=bob")
            .ocspResponder(responder.ocspUrl())
            .crlDistributionPoint(crls.url())
            .issue();
    responder.signedBy(delegate().issue());
    crls.serves(ca.crl().entry(serialOf(bob), KEY_COMPROMISE).encode());
    assertThat(under(fetching(OCSP, CRL)).authenticate(bob.chain())).isRejectedFor(REVOKED);
    assertThat(alice()).isAuthenticated();
  }

  @Test
  void noCrlIsFetchedForNocheckOrWithoutTheSetting() {
    responder.signedBy(delegate);
    assertThat(under(fetching(OCSP)).authenticate(alice.chain())).isAuthenticated();
    responder.signedBy(
        delegate()
            .crlDistributionPoint(crls.url())
            .extension("1.3.6.1.5.5.7.48.1.5", false, new byte[] {5, 0})
            .issue());
    assertThat(alice()).isAuthenticated();
    assertThat(crls.requests()).isZero();
  }

  @Test
  void revokedOrUnknownDelegateDoesNotLiftAHold() {
    PkiAuthenticator authenticator = heldAndThenClearedByTheDelegate();
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOKED);
    clock.advance(DAY);
    crls.serves(ca.crl().entry(serialOf(delegate), KEY_COMPROMISE).encode());
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOKED);
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOKED);
  }

  @Test
  void holdThatAGoodDelegateLiftedStaysLifted() {
    PkiAuthenticator authenticator = heldAndThenClearedByTheDelegate();
    crls.serves(ca.crl().validFor(HOUR).encode());
    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();
    crls.fails(404);
    clock.advance(DAY);
    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();
  }

  private PkiAuthenticator heldAndThenClearedByTheDelegate() {
    ScriptedServer front = closing(new ScriptedServer());
    front.runs(new ScriptedAnswer(ca).revoking(6));
    PkiAuthenticator authenticator =
        under(fetching(OCSP, CRL).ocspResponder(front.url()).onUnknown(ALLOW));
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOKED);
    clock.advance(DAY);
    responder.signedBy(delegate);
    front.redirects(responder.ocspUrl());
    return authenticator;
  }
}
