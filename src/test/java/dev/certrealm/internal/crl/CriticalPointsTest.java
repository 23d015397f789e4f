package dev.certrealm.internal.crl;

import static dev.certrealm.diagnostics.Reason.CRITICAL_EXTENSION;
import static dev.certrealm.revocation.RevocationChecker.Scope.LEAF;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiRealm;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.security.cert.X509Certificate;
import java.util.List;
import org.bouncycastle.asn1.x509.DistributionPoint;
import org.bouncycastle.asn1.x509.Extension;
import org.junit.jupiter.api.Test;

/** A critical cRLDistributionPoints passes just where the certificate needs a status. */
class CriticalPointsTest extends RevocationFixture {
  private static final String OID = Extension.cRLDistributionPoints.getId();

  private final byte[] where = points(new DistributionPoint(pointNamed("ldap:///a"), null, null));

  @Test
  void clientsPassesWithRevocationUnlessItIsPinned() {
    TestCertificate alice = ca.client("CN=alice").extension(OID, true, where).issue();
    assertThat(under(files(ca.crl()).scope(LEAF)).authenticate(alice.chain())).isAuthenticated();
    assertThat(ca.authenticator(ca.realm("off")).authenticate(alice.chain()))
        .isRejectedFor(CRITICAL_EXTENSION);
    PkiRealm.Builder pins =
        PkiRealm.builder("pins").pinnedCertificates(List.of(alice.certificate()));
    assertThat(under(files(ca.crl()), pins).authenticate(alice.chain()))
        .isRejectedFor(CRITICAL_EXTENSION);
  }

  @Test
  void casPassesUnlessTheScopeIsLeaf() {
    TestCa issuing = ca.intermediate("CN=Issuing CA").extension(OID, true, where).issue();
    List<X509Certificate> chain = issuing.issue("CN=alice").chain();
    assertThat(under(files(ca.crl(), issuing.crl())).authenticate(chain)).isAuthenticated();
    assertThat(under(files(ca.crl(), issuing.crl()).scope(LEAF)).authenticate(chain))
        .isRejectedFor(CRITICAL_EXTENSION);
  }
}
