package dev.certrealm.internal.principal;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.certrealm.Authenticated;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class MetadataTest {
  private final TestCa ca =
      TestCa.create(TestClock.create()).intermediate("CN=Staff CA, O=Example").issue();

  @Test
  void plainCertificateHasItsNamesAndFingerprintsAndNothingElse() throws Exception {
    TestCertificate alice = ca.issue("CN=alice, OU=Team, EMAILADDRESS=a@example.com");

    assertThat(((Authenticated) ca.authenticator().authenticate(alice.chain())).metadata())
        .containsOnly(
            entry("pki_dn", "CN=alice, OU=Team, EMAILADDRESS=a@example.com"),
            entry("pki_issuer_dn", "CN=Staff CA, O=Example"),
            entry("pki_serial_number", alice.certificate().getSerialNumber().toString(16)),
            entry("pki_cert_fingerprint", sha256(alice.certificate().getEncoded())),
            entry("pki_public_key_fingerprint", sha256(alice.keyPair().getPublic().getEncoded())));
  }

  @Test
  void alternativeNamesAreListedByKindInTheirOrder() {
    TestCertificate alice =
        ca.client("CN=alice")
            .dnsName("z.example.com")
            .email("a@example.com")
            .dnsName("a.example.com")
            .uri("spiffe://example.com/a")
            .issue();

    assertThat(ca.authenticator().authenticate(alice.chain()))
        .hasMetadata("pki_san_dns", List.of("z.example.com", "a.example.com"))
        .hasMetadata("pki_san_email", List.of("a@example.com"))
        .hasMetadata("pki_san_uri", List.of("spiffe://example.com/a"));
  }

  @Test
  void serialNumberUpnsAndPoliciesAreListed() {
    TestCertificate alice =
        ca.client("CN=alice")
            .serialNumber(BigInteger.valueOf(0x0ab0cL))
            .upn("z@corp.example")
            .upn("a@corp.example")
            .policies("2.999.2", "2.999.1")
            .issue();

    assertThat(ca.authenticator().authenticate(alice.chain()))
        .hasMetadata("pki_serial_number", "ab0c")
        .hasMetadata("pki_san_upn", List.of("z@corp.example", "a@corp.example"))
        .hasMetadata("pki_policies", List.of("2.999.2", "2.999.1"));
  }

  @Test
  void upnIsNotListedAsAnEmailAddress() {
    assertThat(
            ca.authenticator()
                .authenticate(ca.client("CN=alice").upn("a@example.com").issue().chain()))
        .doesNotHaveMetadata("pki_san_email");
  }

  @Test
  void commaInsideAValueIsQuotedInTheDn() {
    assertThat(ca.authenticator().authenticate(ca.issue("CN=Doe\\, John, O=Example").chain()))
        .hasMetadata("pki_dn", "CN=\"Doe, John\", O=Example");
  }

  private static String sha256(byte[] bytes) throws GeneralSecurityException {
    return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
  }
}
