package dev.certrealm.internal.principal;

import static dev.certrealm.Der.PRIVATE_OID;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.Der;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.util.HexFormat;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERBMPString;
import org.bouncycastle.asn1.DERIA5String;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.DERPrintableString;
import org.bouncycastle.asn1.DERT61String;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.DERUniversalString;
import org.bouncycastle.asn1.DERVisibleString;
import org.bouncycastle.asn1.x500.RDN;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class AttributeNameTest {
  private final TestCa ca = TestCa.create(TestClock.create());

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CN=alice",
        "CN=alice, OU=Staff, O=Example",
        "O=Example, CN=alice",
        "CN=alice, CN=Users, DC=example",
        "UID=a1+CN=alice, O=Example"
      })
  void nameIsTheMostSpecificCnByDefault(String subject) {
    assertThat(ca.authenticator().authenticate(ca.issue(subject).chain()))
        .isAuthenticatedAs("alice");
  }

  @ParameterizedTest
  @CsvSource({
    "UID, a1",
    "uid, a1",
    "userId, a1",
    "emailAddress, a@example.com",
    "E, a@example.com",
    "serialNumber, 007",
    "ou, Team",
    "commonName, alice"
  })
  void attributeIsChosenByNameInAnyCase(String attribute, String expected) {
    TestCertificate alice =
        ca.issue(
            "CN=alice+UID=a1, EMAILADDRESS=a@example.com, SERIALNUMBER=007, OU=Team, OU=Division");

    assertThat(
            ca.authenticator(ca.realm("staff").usernameRdnName(attribute))
                .authenticate(alice.chain()))
        .isAuthenticatedAs(expected);
  }

  @Test
  void attributeWithNoNameIsChosenByOidAndTheLastInTheDerWins() {
    ASN1ObjectIdentifier type = new ASN1ObjectIdentifier(PRIVATE_OID);
    X500Principal subject =
        Der.subject(Der.rdn(type, "first"), Der.rdn(type, "last"), Der.rdn(BCStyle.CN, "alice"));

    assertThat(
            ca.authenticator(ca.realm("staff").usernameRdnOid(PRIVATE_OID))
                .authenticate(ca.client("").subject(subject).issue().chain()))
        .isAuthenticatedAs("last");
  }

  static Stream<Arguments> stringTypes() {
    return Stream.of(
        argumentSet("UTF8String", new DERUTF8String("Zoë 山田 😀"), "Zoë 山田 😀"),
        argumentSet("long UTF8String", new DERUTF8String("a".repeat(300)), "a".repeat(300)),
        argumentSet("PrintableString", new DERPrintableString("Zoe"), "Zoe"),
        argumentSet("IA5String", new DERIA5String("zoe@example.com"), "zoe@example.com"),
        argumentSet("VisibleString", new DERVisibleString("Zoe"), "Zoe"),
        argumentSet("TeletexString", new DERT61String("Zoë"), "Zoë"),
        argumentSet("BMPString", new DERBMPString("山田"), "山田"),
        argumentSet(
            "UniversalString",
            new DERUniversalString(HexFormat.of().parseHex("0000005a0001f600")),
            "Z😀"));
  }

  @ParameterizedTest
  @MethodSource("stringTypes")
  void everyStringTypeIsRead(ASN1Encodable value, String expected) {
    assertThat(logIn(new RDN(BCStyle.CN, value))).isAuthenticatedAs(expected);
  }

  @ParameterizedTest
  @CsvSource({"CN=zoe+CN=alice, alice", "CN=alice+CN=zoe, alice", "CN=bob+CN=amy, bob"})
  void withinOneRdnTheLastInTheDerWinsWhichIsTheLongestAndThenTheHighest(
      String subject, String name) {
    assertThat(ca.authenticator().authenticate(ca.issue(subject).chain())).isAuthenticatedAs(name);
  }

  @Test
  void valueThatIsNotTextNamesNobody() {
    assertThat(logIn(new RDN(BCStyle.CN, new DEROctetString("alice".getBytes(UTF_8)))))
        .isRejectedFor(Reason.NO_PRINCIPAL)
        .hasMessageContaining("is not text");
  }

  @Test
  void missingAttributeIsNamedWithTheSettingsThatLookElsewhere() {
    assertThat(
            ca.authenticator()
                .authenticate(ca.client("O=Example").email("a@example.com").issue().chain()))
        .isRejectedFor(Reason.NO_PRINCIPAL)
        .hasMessageContaining("'O=Example'")
        .hasMessageContaining("CN attribute is missing")
        .hasMessageContaining("username_san");
  }

  @Test
  void unusableMostSpecificValueDoesNotFallBackOnAnother() {
    assertThat(logIn(Der.rdn(BCStyle.CN, "Users"), Der.rdn(BCStyle.CN, " ")))
        .isRejectedFor(Reason.NO_PRINCIPAL);
  }

  @Test
  void textInAnotherAttributeIsNeverTheCn() {
    RDN decoy = Der.rdn(BCStyle.OU, "x, CN=admin");

    assertThat(logIn(Der.rdn(BCStyle.CN, "alice"), decoy)).isAuthenticatedAs("alice");
    assertThat(logIn(decoy)).isRejectedFor(Reason.NO_PRINCIPAL);
  }

  private AuthenticationResult logIn(RDN... rdns) {
    return ca.authenticator()
        .authenticate(ca.client("").subject(Der.subject(rdns)).issue().chain());
  }
}
