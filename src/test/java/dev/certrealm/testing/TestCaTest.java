package dev.certrealm.testing;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiAuthenticator;
import java.security.cert.X509Certificate;
import java.util.List;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.junit.jupiter.api.Test;

class TestCaTest {
  private final TestClock clock = TestClock.create();
  private final TestCa root = TestCa.create(clock);

  @Test
  void eachNewCaHasItsOwnNameAndKey() {
    X509Certificate other = TestCa.create(clock).certificate();

    assertThat(other.getSubjectX500Principal())
        .isNotEqualTo(root.certificate().getSubjectX500Principal());
    assertThat(other.getPublicKey()).isNotEqualTo(root.certificate().getPublicKey());
  }

  @Test
  void defaultsSuitAnAuthenticatorOnTheSystemClock() {
    TestCa ca = TestCa.create();
    TestCertificate device = TestCertificate.selfSigned("CN=device").issue();
    PkiAuthenticator authenticator =
        PkiAuthenticator.builder()
            .realm(ca.realm("staff").pinnedCertificates(device.chain()).build())
            .build();

    assertThat(authenticator.authenticate(ca.issue("CN=alice").chain())).isAuthenticatedAs("alice");
    assertThat(authenticator.authenticate(device.chain())).isAuthenticatedAs("device");
  }

  @Test
  void chainOfACaEndsAtTheRootAndThatOfAClientJustBeforeIt() {
    TestCa staff = root.intermediate("CN=Staff CA").issue();
    TestCertificate alice = staff.issue("CN=alice");

    assertThat(staff.chain())
        .containsExactly(staff.certificate(), root.certificate())
        .isUnmodifiable();
    assertThat(alice.chain())
        .containsExactly(alice.certificate(), staff.certificate())
        .isUnmodifiable();
  }

  @Test
  void authenticatorOfAnIntermediateTrustsItsRootInTheRealmTest() {
    TestCa staff = root.intermediate("CN=Staff CA").issue();

    assertThat(staff.authenticator().authenticate(root.issue("CN=alice").chain())).hasRealm("test");
  }

  @Test
  void crossCertificateHasTheOthersNameAndKeyUnderThisIssuer() {
    TestCa partner = TestCa.create(clock);

    X509Certificate cross = root.crossSign(partner).issue().certificate();

    assertThat(cross.getSubjectX500Principal())
        .isEqualTo(partner.certificate().getSubjectX500Principal());
    assertThat(cross.getPublicKey()).isEqualTo(partner.keyPair().getPublic());
    assertThat(cross.getIssuerX500Principal())
        .isEqualTo(root.certificate().getSubjectX500Principal());
  }

  @Test
  void serverCertificateIsForServerAuthOnLoopback() throws Exception {
    X509Certificate server = root.server().issue().certificate();

    assertThat(server.getExtendedKeyUsage()).containsExactly(KeyPurposeId.id_kp_serverAuth.getId());
    assertThat(server.getSubjectAlternativeNames())
        .containsExactly(
            List.of(GeneralName.dNSName, "localhost"),
            List.of(GeneralName.iPAddress, "127.0.0.1"),
            List.of(GeneralName.iPAddress, "0:0:0:0:0:0:0:1"));
  }

  @Test
  void textShowsTheSubjectAndNoKey() {
    assertThat(root.intermediate("CN=Staff CA").issue()).hasToString("TestCa[CN=Staff CA]");
    assertThat(root.issue("CN=alice")).hasToString("TestCertificate[CN=alice]");
  }
}
