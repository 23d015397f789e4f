package dev.certrealm.internal.principal;

import static dev.certrealm.Der.ALTERNATIVE_NAMES;
import static dev.certrealm.Der.PRIVATE_OID;
import static dev.certrealm.testing.PkiAssertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.Der;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.principal.SanKind;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.OtherName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AlternativeNameTest {
  private static final ASN1ObjectIdentifier UPN =
      new ASN1ObjectIdentifier("1.3.6.1.4.1.311.20.2.3");

  private final TestCa ca = TestCa.create(TestClock.create());

  @ParameterizedTest
  @CsvSource({
    "EMAIL, Z@Example.com",
    "UPN, Zoë@corp.example",
    "DNS, Z.example.com",
    "URI, spiffe://example.com/Z"
  })
  void nameIsTheFirstOfItsKindAsWritten(SanKind kind, String expected) {
    CertificateBuilder<TestCertificate> client =
        ca.client("CN=other")
            .dnsName("Z.example.com")
            .email("Z@Example.com")
            .uri("spiffe://example.com/Z")
            .upn("Zoë@corp.example")
            .dnsName("a.example.com")
            .email("a@example.com")
            .uri("spiffe://example.com/a")
            .upn("a@corp.example");

    assertThat(logIn(kind, client)).isAuthenticatedAs(expected);
  }

  @ParameterizedTest
  @CsvSource({"EMAIL, email", "UPN, upn", "DNS, dns", "URI, uri"})
  void missingKindDoesNotFallBackOnTheSubject(SanKind kind, String shown) {
    assertThat(
            logIn(kind, ca.client("CN=alice, EMAILADDRESS=a@example.com").ipAddress("192.0.2.1")))
        .isRejectedFor(Reason.NO_PRINCIPAL)
        .hasMessageContaining("of the kind " + shown + " is missing");
  }

  @Test
  void clientWithAnEmptySubjectIsNamedByItsUri() {
    assertThat(logIn(SanKind.URI, ca.client("").uri("spiffe://example.com/web")))
        .isAuthenticatedAs("spiffe://example.com/web");
  }

  @Test
  void otherNameOfAnotherTypeIsNoUpn() {
    GeneralName decoy =
        otherName(new ASN1ObjectIdentifier(PRIVATE_OID), new DERUTF8String("admin"));

    assertThat(logIn(SanKind.UPN, carrying(decoy, otherName(UPN, new DERUTF8String("alice")))))
        .isAuthenticatedAs("alice");
  }

  @Test
  void upnThatIsNotTextNamesNobody() {
    assertThat(logIn(SanKind.UPN, carrying(otherName(UPN, new ASN1Integer(7)))))
        .isRejectedFor(Reason.NO_PRINCIPAL)
        .hasMessageContaining("is not text");
  }

  @Test
  void unusableFirstNameDoesNotFallBackOnTheSecond() {
    assertThat(
            logIn(
                SanKind.EMAIL,
                ca.client("CN=alice")
                    .email("admin@example.com\0.example.org")
                    .email("a@example.com")))
        .isRejectedFor(Reason.NO_PRINCIPAL)
        .hasMessageContaining("control character");
  }

  @Test
  void bytesOutsideAsciiInADnsNameNameNobody() {
    assertThat(logIn(SanKind.DNS, carrying(Der.dns("zoë.example.com"))))
        .isRejectedFor(Reason.NO_PRINCIPAL)
        .hasMessageContaining("is not ASCII");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          UPN   | (.+)@corp\\.example               | pq17
          UPN   | (.+)@.*                          | pat
          EMAIL | (.+)@example\\.org                | Pat
          DNS   | ([^.]+)\\.nodes\\.example          | n1
          URI   | spiffe://example\\.org/prod/(.+)  | web
          URI   | (?i)spiffe://example\\.org/prod/(.+) | admin
          """)
  void patternCutsTheFirstNameThatItMatchesWhole(SanKind kind, String pattern, String expected) {
    CertificateBuilder<TestCertificate> client =
        ca.client("CN=other")
            .upn("pat@corp.example.net")
            .upn("pq17@corp.example")
            .upn("later@corp.example")
            .email("Pat@EXAMPLE.org")
            .dnsName("www.n0.nodes.example")
            .dnsName("n1.nodes.example")
            .uri("spiffe://example.org/PROD/admin")
            .uri("spiffe://example.org/prod/web");

    assertThat(logIn(kind, pattern, client)).isAuthenticatedAs(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "admin@kiosk.example.net",
        "admin@kiosk.example\n",
        "admin@\u212aiosk.example",
        "admin\0@kiosk.example",
        " @kiosk.example"
      })
  void nameThatOnlyResemblesThePatternNamesNobody(String upn) {
    CertificateBuilder<TestCertificate> client =
        ca.client("CN=a@kiosk.example").email("a@kiosk.example").upn(upn);

    assertThat(logIn(SanKind.UPN, "^(.+)@kiosk\\.example$", client))
        .isRejectedFor(Reason.NO_PRINCIPAL)
        .hasMessageContaining("that the username_pattern");
  }

  @Test
  void flawInThePartThatIsCutOffNamesNobody() {
    assertThat(logIn(SanKind.UPN, "(\\w+)@.*", ca.client("CN=a").upn("admin@a\0b").upn("b@c")))
        .isRejectedFor(Reason.NO_PRINCIPAL)
        .hasMessageContaining("control character");
  }

  @Test
  void groupThatTakesNoPartInTheMatchNamesNobody() {
    assertThat(logIn(SanKind.DNS, "(a)|b", ca.client("CN=a").dnsName("b")))
        .isRejectedFor(Reason.NO_PRINCIPAL);
  }

  @Test
  void allNamesShareThePatternsLimit() {
    String pattern = "(.*a.*a.*a)!";
    CertificateBuilder<TestCertificate> client = ca.client("CN=a").dnsName("a".repeat(60));
    assertThat(logIn(SanKind.DNS, pattern, client)).isRejectedFor(Reason.NO_PRINCIPAL);

    for (int i = 0; i < 50; i++) {
      client.dnsName("a".repeat(60) + i);
    }
    assertThat(logIn(SanKind.DNS, pattern, client)).isRejectedFor(Reason.LIMIT_EXCEEDED);
  }

  private AuthenticationResult logIn(
      SanKind kind, String pattern, CertificateBuilder<TestCertificate> client) {
    return ca.authenticator(ca.realm("staff").usernamePattern(pattern).usernameSan(kind))
        .authenticate(client.issue().chain());
  }

  private static GeneralName otherName(ASN1ObjectIdentifier type, ASN1Encodable value) {
    return new GeneralName(GeneralName.otherName, new OtherName(type, value));
  }

  private CertificateBuilder<TestCertificate> carrying(GeneralName... names) {
    return ca.client("CN=other")
        .extension(ALTERNATIVE_NAMES, false, Der.of(new GeneralNames(names)));
  }

  private AuthenticationResult logIn(SanKind kind, CertificateBuilder<TestCertificate> client) {
    return ca.authenticator(ca.realm("staff").usernameSan(kind))
        .authenticate(client.issue().chain());
  }
}
