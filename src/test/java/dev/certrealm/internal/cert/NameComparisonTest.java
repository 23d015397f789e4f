package dev.certrealm.internal.cert;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.Der;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.roles.RoleRule;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.DERBMPString;
import org.bouncycastle.asn1.DERPrintableString;
import org.bouncycastle.asn1.DERT61String;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.x500.AttributeTypeAndValue;
import org.bouncycastle.asn1.x500.RDN;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.GeneralName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Chaining, name constraints and CRL issuers all compare names in one way. */
class NameComparisonTest {
  private final TestClock clock = TestClock.create();
  @TempDir private Path folder;

  static Stream<Arguments> same() {
    return Stream.of(
        arguments(unit("Head Office"), unit(new DERPrintableString(" HEAD  office "))),
        arguments(unit("Ärzte"), unit(new DERBMPString("äRZTE"))),
        arguments(unit("Ärzte"), unit(new DERT61String("Ärzte"))),
        arguments(unit("Ärzte"), unit("A\u0308rzte")),
        arguments(unit("Straße"), unit("STRASSE")),
        arguments(unit("admin"), unit("\uff41dmin")),
        arguments(unit("admin"), unit("ad\u200bmin")),
        arguments(unit("a b"), unit("a\u00a0\tb")),
        // DER sorts the members of an RDN by their length first.
        arguments(both("a", "b  "), both("a  ", "b")));
  }

  static Stream<Arguments> different() {
    return Stream.of(
        arguments(unit("Head Office"), unit("HeadOffice")),
        arguments(unit("Ärzte"), unit("Arzte")),
        arguments(unit("admin"), unit("adm\u0131n")),
        arguments(unit("admin"), unit("ADM\u0130N")),
        arguments(unit("admin"), unit("\u0430dmin")),
        arguments(unit("admin"), Der.rdn(BCStyle.O, "admin")),
        arguments(unit("a"), both("a", "b")),
        arguments(both("a", "b"), both("b", "a")));
  }

  @ParameterizedTest
  @MethodSource("same")
  void namesThatMatchDoSoEverywhere(RDN one, RDN other) {
    assertThat(chained(one, other)).isAuthenticated();
    assertThat(clearedByCrl(one, other)).isAuthenticated();
    assertThat(constrained(Der.permitting(directory(one)), other)).isAuthenticated();
    assertThat(constrained(Der.excluding(directory(one)), other))
        .isRejectedFor(Reason.NAME_CONSTRAINT);
  }

  @ParameterizedTest
  @MethodSource("different")
  void namesThatDifferDoSoEverywhere(RDN one, RDN other) {
    assertThat(chained(one, other)).isRejectedFor(Reason.UNTRUSTED_ISSUER);
    assertThat(clearedByCrl(one, other)).isRejectedFor(Reason.REVOCATION_UNKNOWN);
    assertThat(constrained(Der.permitting(directory(one)), other))
        .isRejectedFor(Reason.NAME_CONSTRAINT);
    assertThat(constrained(Der.excluding(directory(one)), other)).isAuthenticated();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0c06c1a1646d696e", // UTF-8 with an overlong "a"
        "0c0861646d696eee8080", // a character for private use
        "0c0861646d696eefbfbd", // the replacement character
        "130561646dec6e", // a PrintableString beyond ASCII
        "1e040061d800", // half a surrogate pair
        "040561646d696e" // an OCTET STRING
      })
  void valueThatIsNotWellFormedTextIsNeitherPermittedNorClearOfAnExclusion(String hex)
      throws IOException {
    RDN odd = unit(ASN1Primitive.fromByteArray(HexFormat.of().parseHex(hex)));

    assertThat(constrained(Der.excluding(directory(unit("admin"))), odd))
        .isRejectedFor(Reason.NAME_CONSTRAINT);
    assertThat(constrained(Der.excluding(directory(odd)), unit("admin")))
        .isRejectedFor(Reason.NAME_CONSTRAINT);
    assertThat(constrained(Der.permitting(directory(unit("admin"))), odd))
        .isRejectedFor(Reason.NAME_CONSTRAINT);
    assertThat(constrained(Der.excluding(directory(Der.rdn(BCStyle.O, "admin"))), odd))
        .isAuthenticated();
  }

  @Test
  void rolesKeepTheirStricterEquality() {
    TestCa ca = TestCa.create(clock);
    PkiRealm.Builder realm =
        ca.realm("staff").roleRule("admins", RoleRule.field("dn", "CN=admin"), "admin");

    assertThat(ca.authenticator(realm).authenticate(ca.issue("CN=ADMIN").chain()))
        .hasExactlyRoles("admin");
    assertThat(ca.authenticator(realm).authenticate(ca.issue("CN=\uff41dmin").chain()))
        .hasExactlyRoles();
  }

  private AuthenticationResult chained(RDN listedAs, RDN issuesAs) {
    TestCa listed = caNamed(listedAs);
    return listed
        .authenticator()
        .authenticate(List.of(renamed(listed, issuesAs).issue("CN=alice").certificate()));
  }

  private AuthenticationResult clearedByCrl(RDN listedAs, RDN signsAs) {
    TestCa listed = caNamed(listedAs);
    Path crl = renamed(listed, signsAs).crl().write(folder.resolve("ca.crl"));
    try (RevocationChecker checker = RevocationChecker.builder().crls(crl).build()) {
      return listed
          .authenticator(listed.realm("staff").revocation(checker))
          .authenticate(listed.issue("CN=alice").chain());
    }
  }

  private AuthenticationResult constrained(byte[] constraints, RDN top) {
    TestCa ca =
        TestCa.root("CN=Constrained", clock)
            .extension(Der.NAME_CONSTRAINTS, true, constraints)
            .issue();
    TestCertificate alice =
        ca.client("").subject(Der.subject(top, Der.rdn(BCStyle.CN, "alice"))).issue();
    return ca.authenticator().authenticate(alice.chain());
  }

  private TestCa caNamed(RDN name) {
    return TestCa.root("CN=unused", clock).subject(Der.subject(name)).issue();
  }

  private TestCa renamed(TestCa ca, RDN name) {
    return TestCa.root("CN=unused", clock).subject(Der.subject(name)).keyPair(ca.keyPair()).issue();
  }

  private static GeneralName directory(RDN rdn) {
    return new GeneralName(new X500Name(new RDN[] {rdn}));
  }

  private static RDN unit(String value) {
    return unit(new DERUTF8String(value));
  }

  private static RDN unit(ASN1Encodable value) {
    return new RDN(BCStyle.OU, value);
  }

  private static RDN both(String unit, String locality) {
    return new RDN(
        new AttributeTypeAndValue[] {
          unit(unit).getFirst(), Der.rdn(BCStyle.L, locality).getFirst()
        });
  }
}
