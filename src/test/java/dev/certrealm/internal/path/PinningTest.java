package dev.certrealm.internal.path;

import static dev.certrealm.Chains.sent;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PinningTest {
  private final TestClock clock = TestClock.create();
  private final TestCa ca = TestCa.create(clock);
  private final CertificateBuilder<TestCertificate> device =
      TestCertificate.selfSigned("CN=device", clock);

  @Test
  void pinnedClientIsAdmittedBesideTheClientsOfACa(@TempDir Path folder) {
    TestCertificate pinned = device.issue();
    PkiAuthenticator authenticator =
        ca.authenticator(
            ca.realm("staff").pinnedCertificates(pinned.writePem(folder.resolve("device.pem"))));

    assertThat(authenticator.authenticate(pinned.chain())).isAuthenticatedAs("device");
    assertThat(authenticator.authenticate(ca.issue("CN=alice").chain())).isAuthenticatedAs("alice");
  }

  @Test
  void pinnedClientOfAnUntrustedCaBringsInNoneOfItsSiblings() {
    TestCertificate alice = ca.issue("CN=alice");
    PkiAuthenticator authenticator = pinning(alice.certificate());

    assertThat(((Authenticated) authenticator.authenticate(sent(alice, ca))).chain())
        .containsExactly(alice.certificate());
    assertThat(authenticator.authenticate(sent(ca.issue("CN=bob"), ca)))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER);
  }

  @Test
  void anotherCertificateWithThePinnedNameAndKeyIsRefused() {
    TestCertificate pinned = device.issue();
    TestCertificate renewed = device.keyPair(pinned.keyPair()).issue();

    assertThat(pinning(pinned.certificate()).authenticate(renewed.chain()))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER)
        .hasMessageContaining("another certificate of that name")
        .hasMessageContaining("pinned_certificates");
  }

  @Test
  void pinnedCertificateAmongTheHintsAdmitsNobody() {
    X509Certificate pinned = device.issue().certificate();

    assertThat(pinning(pinned).authenticate(List.of(ca.issue("CN=mallory").certificate(), pinned)))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER);
  }

  @Test
  void pinnedCertificateThatSaysCaAdmitsItselfAndIssuesNothing() {
    TestCa claimsCa = TestCa.root("CN=device", clock).keyUsage().issue();
    PkiAuthenticator authenticator = pinning(claimsCa.certificate());

    assertThat(authenticator.authenticate(claimsCa.chain())).isAuthenticatedAs("device");
    assertThat(authenticator.authenticate(sent(claimsCa.issue("CN=admin"), claimsCa)))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER)
        .hasMessageContaining("is in pinned_certificates and so issues nothing");
  }

  @Test
  void pinnedKeyIssuesNothingThoughATrustedCaVouchesForIt() {
    TestCa claimsCa = TestCa.root("CN=device", clock).issue();
    List<X509Certificate> chain = ca.crossSign(claimsCa).issue().issue("CN=admin").chain();

    assertThat(ca.authenticator().authenticate(chain)).isAuthenticated();
    assertThat(
            ca.authenticator(ca.realm("staff").pinnedCertificates(claimsCa.chain()))
                .authenticate(chain))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER);
  }

  @Test
  void pinnedCertificateIssuesNothingThoughItIsAlsoAnAnchor() {
    PkiAuthenticator authenticator =
        ca.authenticator(ca.realm("staff").pinnedCertificates(ca.chain()));

    assertThat(authenticator.authenticate(ca.issue("CN=admin").chain()))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER);
  }

  private PkiAuthenticator pinning(X509Certificate certificate) {
    return ca.authenticator(PkiRealm.builder("devices").pinnedCertificates(List.of(certificate)));
  }
}
