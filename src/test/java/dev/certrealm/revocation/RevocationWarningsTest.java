package dev.certrealm.revocation;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiRealm;
import dev.certrealm.support.LogCapture;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.testing.CrlBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.security.cert.X509Certificate;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What loading says of revocation settings that do less than they seem to. */
class RevocationWarningsTest extends RevocationFixture {
  private final TestCertificate alice = ca.issue("CN=alice");

  private String logOf(CrlBuilder crl, PkiRealm.Builder realm) {
    return LogCapture.during(() -> under(files(crl), realm));
  }

  private static PkiRealm.Builder pinning(TestCertificate client) {
    return PkiRealm.builder("pins").pinnedCertificates(List.of(client.certificate()));
  }

  @Test
  void listedClientWhoseIssuerIsNotListedIsNamed() {
    String warning = "nothing can revoke 'CN=alice'";
    List<X509Certificate> lookAlike = TestCa.root("CN=Root CA", clock).issue().chain();
    PkiRealm.Builder asAnchor =
        PkiRealm.builder("own").certificateAuthorities(List.of(alice.certificate()));
    assertThat(logOf(ca.crl(), pinning(alice))).contains("Realm pins: " + warning);
    assertThat(logOf(ca.crl(), pinning(alice).intermediates(lookAlike))).contains(warning);
    assertThat(logOf(ca.crl(), asAnchor)).contains(warning);
  }

  @Test
  void soundSettingsAreNotWarnedOf() {
    TestCertificate device = TestCertificate.selfSigned("CN=device", clock).issue();
    assertThat(logOf(ca.crl(), pinning(alice).intermediates(ca.chain()))).doesNotContain("WARN");
    assertThat(logOf(ca.crl(), pinning(device))).doesNotContain("WARN");
    assertThat(LogCapture.during(() -> ca.authenticator(pinning(alice)))).doesNotContain("WARN");
  }

  @Test
  void staleOrWeakCrlIsNamed() {
    assertThat(logOf(ca.crl().validity(NOW.minus(DAY), NOW.minus(HOUR)), ca.realm("test")))
        .contains("'CN=Root CA'", "1.crl has been stale since its next update at 2030-06-01T11");
    assertThat(logOf(ca.crl().validity(NOW, null), ca.realm("test"))).contains("no next update");
    CrlBuilder weak = ca.crl().signatureAlgorithm("SHA1withECDSA");
    assertThat(logOf(weak, ca.realm("test")))
        .contains("3.crl cannot show a certificate to be good", "too weak");
    assertThat(logOf(weak, ca.realm("test").allowLegacyAlgorithms(true))).doesNotContain("weak");
  }
}
