package dev.certrealm.testing;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.security.cert.CRLReason.CERTIFICATE_HOLD;
import static java.security.cert.CRLReason.REMOVE_FROM_CRL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509CRL;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** What the kit revokes, as the JDK and the product see it. */
class RevocationKitTest {
  private final TestCa ca = TestCa.create(TestClock.create());
  private final TestCertificate alice = ca.issue("CN=alice");

  private static X509CRL parse(InputStream in) throws GeneralSecurityException {
    return (X509CRL) CertificateFactory.getInstance("X.509").generateCRL(in);
  }

  @Test
  void jdkReadsAHoldAndItsLifting() throws GeneralSecurityException {
    ca.revoke(alice.certificate(), CERTIFICATE_HOLD);
    X509CRL crl = parse(new ByteArrayInputStream(ca.crl().encode()));
    crl.verify(ca.keyPair().getPublic());
    assertThat(crl.getRevokedCertificate(alice.certificate()).getRevocationReason())
        .isEqualTo(CERTIFICATE_HOLD);
    ca.revoke(alice.certificate(), REMOVE_FROM_CRL);
    assertThat(parse(new ByteArrayInputStream(ca.crl().encode())).getRevokedCertificates())
        .isNull();
  }

  @Test
  void responderServesTheCrlOfTheMoment() throws GeneralSecurityException, IOException {
    try (TestResponder responder = ca.startResponder().validFor(Duration.ofMinutes(1))) {
      ca.revoke(alice);
      try (InputStream in = URI.create(responder.crlUrl()).toURL().openStream()) {
        X509CRL crl = parse(in);
        assertThat(crl.isRevoked(alice.certificate())).isTrue();
        assertThat(crl.getNextUpdate().toInstant()).isEqualTo(ca.clock().instant().plusSeconds(60));
      }
      assertThat(responder.requests()).isEqualTo(1);
    }
  }

  @Test
  void anotherCasCertificateCannotBeRevoked() {
    assertThatThrownBy(() -> TestCa.create().revoke(alice)).hasMessageContaining("not issued by");
  }
}
