package dev.certrealm.internal.principal;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import org.junit.jupiter.api.Test;

class OfferedNameTest {
  private final TestCa ca = TestCa.create(TestClock.create());

  @Test
  void eachUsableNameComesWithTheSettingThatTakesIt() throws FaultException {
    TestCertificate client =
        ca.client("UID=p1, 2.5.4.65=Pilot, CN=\\ , OU=Quay, OU=Staff, DC=example, C=DE")
            .email("bad\0@example.org")
            .upn("pat@example.org")
            .dnsName("a.example")
            .dnsName("b.example")
            .issue();

    assertThat(OfferedName.in(ParsedCertificate.of(client.certificate())))
        .containsExactly(
            new OfferedName("pat@example.org", "username_san: upn"),
            new OfferedName("a.example", "username_san: dns"),
            new OfferedName("b.example", "username_san: dns with a username_pattern"),
            new OfferedName("p1", "username_rdn_name: UID"),
            new OfferedName("Pilot", "username_rdn_oid: 2.5.4.65"),
            new OfferedName("Quay", "username_rdn_name: OU"));
  }

  @Test
  void refusalListsTheNamesOnOffer() {
    assertThat(ca.authenticator().authenticate(ca.client("UID=p1").upn("p@x").issue().chain()))
        .isRejectedFor(Reason.NO_PRINCIPAL)
        .hasMessageContaining("offers: 'p@x' (username_san: upn), 'p1' (username_rdn_name: UID)");
  }

  @Test
  void refusalSaysSoIfThereAreNone() {
    assertThat(ca.authenticator().authenticate(ca.issue("C=DE").chain()))
        .hasMessageContaining("it offers none");
  }

  @Test
  void longListShrinksToACount() {
    CertificateBuilder<TestCertificate> client = ca.client("C=DE");
    for (int i = 1; i <= 12; i++) {
      client.dnsName("n" + i);
    }

    assertThat(ca.authenticator().authenticate(client.issue().chain()))
        .hasMessageContaining("'n10' (username_san: dns with a username_pattern) and 2 more");
  }
}
