package dev.certrealm.internal.path;

import static dev.certrealm.Chains.altered;
import static dev.certrealm.Chains.sent;
import static dev.certrealm.Der.AUTHORITY_KEY_ID;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.math.BigInteger;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class ClosestFaultTest {
  private final TestClock clock = TestClock.create();
  private final TestCa root = TestCa.root("CN=Root", clock).issue();
  private final PkiAuthenticator authenticator = root.authenticator();

  @Test
  void pathThatReachesAnAnchorOutranksOneThatDoesNot() {
    TestCa lapsed = root.intermediate("CN=Staff CA").expired().issue();
    TestCa byStranger = TestCa.create(clock).crossSign(lapsed).issue();
    TestCertificate alice = lapsed.issue("CN=alice");

    Rejected rejected = (Rejected) authenticator.authenticate(sent(alice, byStranger, lapsed));

    assertThat(rejected).isRejectedFor(Reason.EXPIRED).hasMessageContaining("'CN=Staff CA'");
    assertThat(rejected.refusals().get(0).path()).isEqualTo(sent(alice, lapsed, root));
  }

  @Test
  void faultOnTheCurrentPathOutranksALapsedTwinOfItsCa() {
    TestCa staff = root.intermediate("CN=Staff CA").issue();
    TestCa lapsed = root.crossSign(staff).expired().issue();
    TestCertificate server = staff.server().issue();

    assertThat(authenticator.authenticate(sent(server, lapsed, staff)))
        .isRejectedFor(Reason.KEY_USAGE);
    assertThat(authenticator.authenticate(sent(server, staff, lapsed)))
        .isRejectedFor(Reason.KEY_USAGE);
  }

  @Test
  void longerDeadEndOutranksAShorterOne() {
    TestCa middle = TestCa.root("CN=Far", clock).issue().intermediate("CN=Middle").issue();
    TestCa staff = middle.intermediate("CN=Staff CA").issue();
    TestCa shortcut =
        TestCa.root("CN=Near", clock)
            .issue()
            .crossSign(staff)
            .validFor(Duration.ofDays(20_000))
            .issue();

    assertThat(authenticator.authenticate(sent(staff.issue("CN=alice"), shortcut, staff, middle)))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER)
        .hasMessageContaining("'CN=Far'");
  }

  @Test
  void alteredClientIsABadSignatureThatNamesItAndItsIssuer() throws Exception {
    assertThat(authenticator.authenticate(List.of(altered(root.issue("CN=alice").certificate()))))
        .isRejectedFor(Reason.BAD_SIGNATURE)
        .hasMessageContaining("the signature on 'CN=alice'")
        .hasMessageContaining("'CN=Root'");
  }

  @Test
  void alteredIntermediateIsTheOneNamed() throws Exception {
    TestCa staff = root.intermediate("CN=Staff CA").issue();

    assertThat(
            authenticator.authenticate(
                List.of(staff.issue("CN=alice").certificate(), altered(staff.certificate()))))
        .isRejectedFor(Reason.BAD_SIGNATURE)
        .hasMessageContaining("the signature on 'CN=Staff CA'");
  }

  @Test
  void forgeryIsNeverCalledMerelyExpired() throws Exception {
    X509Certificate forged = altered(root.client("CN=alice").expired().issue().certificate());

    assertThat(authenticator.authenticate(List.of(forged))).isRejectedFor(Reason.BAD_SIGNATURE);
  }

  @Test
  void strangerIsNeverCalledMerelyExpired() {
    TestCertificate stranger = TestCa.create(clock).client("CN=alice").expired().issue();

    assertThat(authenticator.authenticate(stranger.chain())).isRejectedFor(Reason.UNTRUSTED_ISSUER);
  }

  @Test
  void caWithTheAnchorsNameAndAnotherKeyIsNamedAsTheNearMiss() {
    TestCa namesake = TestCa.root("CN=Root", clock).issue();
    TestCertificate withoutKeyId =
        namesake.client("CN=bob").withoutExtension(AUTHORITY_KEY_ID).issue();

    assertThat(authenticator.authenticate(namesake.issue("CN=alice").chain()))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER)
        .hasMessageContaining("the name 'CN=Root' but another key");
    assertThat(authenticator.authenticate(withoutKeyId.chain()))
        .isRejectedFor(Reason.BAD_SIGNATURE);
  }

  @Test
  void clientWithoutASubjectIsNamedByItsSerialNumber() {
    TestCertificate client =
        root.client("")
            .dnsName("a.example.com")
            .serialNumber(BigInteger.valueOf(0xbeef))
            .expired()
            .issue();

    assertThat(authenticator.authenticate(client.chain()))
        .isRejectedFor(Reason.EXPIRED)
        .hasMessageContaining("serial number 'beef'");
  }
}
