package dev.certrealm.internal.checks;

import static dev.certrealm.Der.ALTERNATIVE_NAMES;
import static dev.certrealm.Der.NAME_CONSTRAINTS;
import static dev.certrealm.testing.PkiAssertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.Der;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERBMPString;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.x500.RDN;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.bouncycastle.asn1.x509.OtherName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NameConstraintsTest {
  private final TestClock clock = TestClock.create();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          dns   | example.com       | example.com               | badexample.com
          dns   | example.com       | a.b.EXAMPLE.com           | example.com.example.org
          dns   | example.com       | *.example.com             | *.example.org
          dns   | .example.com      | a.example.com             | example.com
          dns   | .example.com      | a.b.example.com           | badexample.com
          upn   | @example.com      | A@EXAMPLE.com             | a@mail.example.com
          upn   | .example.com      | jörg@mail.example.com     | a@example.com
          upn   | example.com       | a@example.com             | a@example.org
          upn   | jörg@example.com  | JÖRG@example.com          | jorg@example.com
          upn   | @example.com      | straße@example.com        | straße@example.org
          upn   | νικος@example.com | ΝΙΚΟΣ@example.com         | nikos@example.com
          email | @example.com      | a@example.com             | a@mail.example.com
          email | example.com       | a@example.com             | a@mail.example.com
          email | .example.com      | a@mail.example.com        | a@example.com
          email | a@example.com     | a@EXAMPLE.com             | b@example.com
          uri   | example.com       | spiffe://example.com/a    | spiffe://a.example.com/a
          uri   | .example.com      | https://a.example.com:1/a | https://a.example.com@example.org/
          ip    | 192.0.2.0/25      | 192.0.2.127               | 192.0.2.128
          ip    | 2001:db8::/48     | 2001:db8::1               | 2001:db8:1::1
          """)
  void permittedSubtreeAdmitsOnlyWhatIsInsideAndExcludedOnlyWhatIsOutside(
      String kind, String subtree, String inside, String outside) {
    for (TestCa ca : anchorAndIntermediate(Der.permitting(name(kind, subtree)))) {
      assertThat(logIn(ca, name(kind, inside))).isAuthenticated();
      assertRefused(logIn(ca, name(kind, inside), name(kind, outside)), "is not permitted by");
    }
    for (TestCa ca : anchorAndIntermediate(Der.excluding(name(kind, subtree)))) {
      assertThat(logIn(ca, name(kind, outside))).isAuthenticated();
      assertRefused(logIn(ca, name(kind, outside), name(kind, inside)), "is excluded by");
    }
  }

  @Test
  void messageNamesTheClientTheNameAndTheCa() {
    for (TestCa ca : anchorAndIntermediate(Der.permitting(Der.dns("example.com")))) {
      assertRefused(logIn(ca, Der.dns("example.org")), "'CN=alice' has the DNS name 'example.org'");
    }
  }

  @Test
  void subjectMustLieInAPermittedDirectory() {
    for (TestCa ca : anchorAndIntermediate(Der.permitting(name("directory", "O=Example")))) {
      assertThat(logIn(ca, "CN=alice, OU=Staff, O=Example")).isAuthenticated();
      assertRefused(logIn(ca, "CN=alice, O=Example Two"), "is not permitted by");
      assertRefused(logIn(ca, "CN=alice, O=Example, C=US"), "is not permitted by");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Head Office",
        "HEAD  office",
        " Head Office ",
        "\uff28ead Office",
        "Head\u00ad Office"
      })
  void excludedDirectoryIsNotEscapedByAnotherSpelling(String spelling) {
    X500Principal subject =
        Der.subject(new RDN(BCStyle.O, new DERBMPString(spelling)), Der.rdn(BCStyle.CN, "alice"));

    for (TestCa ca : anchorAndIntermediate(Der.excluding(name("directory", "O=Head Office")))) {
      assertRefused(
          ca.authenticator().authenticate(ca.client("").subject(subject).issue().chain()),
          "is excluded by");
    }
  }

  @Test
  void emailInTheSubjectIsConstrainedEvenBesideAlternativeNames() {
    for (TestCa ca : anchorAndIntermediate(Der.permitting(name("email", "example.com")))) {
      TestCertificate client =
          ca.client("CN=alice, EMAILADDRESS=a@example.org").email("a@example.com").issue();

      assertRefused(ca.authenticator().authenticate(client.chain()), "a@example.org");
    }
  }

  @Test
  void constraintCoversOnlyItsOwnKindOfName() {
    for (TestCa ca : anchorAndIntermediate(Der.permitting(Der.dns("example.com")))) {
      TestCertificate client =
          ca.client("CN=host.example.org").email("a@example.org").upn("a@example.org").issue();

      assertThat(ca.authenticator().authenticate(client.chain()))
          .isAuthenticatedAs("host.example.org");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          dns   | secret.example.com | *.example.com       | is excluded by
          dns   | example.com        | example.com.        | is ill-formed
          dns   | exa mple.com       | example.org         | cannot be compared
          dns   | .example.com       | *.example.com       | is excluded by
          ip    | 192.0.2.0/255.0.255.0 | 198.51.100.1     | cannot be compared
          email | admin@example.com  | ADMIN@example.com   | is excluded by
          email | example.com        | a@b@example.com     | is ill-formed
          uri   | example.com        | urn:example:alice   | cannot be compared
          uri   | example.com        | https://192.0.2.1/  | cannot be compared
          upn   | @example.com       | alice               | is ill-formed
          upn   | @example.com       | a@b@example.org     | is ill-formed
          upn   | admin@example.com  | ａdmin@example.com  | is ill-formed
          upn   | strasse@example.com | straße@example.com | is excluded by
          upn   | admin@example.com  | admın@example.com   | is excluded by
          upn   | admin@example.com  | admİn@example.com   | is excluded by
          other | anything           | anything else       | cannot be compared
          """)
  void nameThatMightBeExcludedIsRefused(String kind, String subtree, String name, String fact) {
    for (TestCa ca : anchorAndIntermediate(Der.excluding(name(kind, subtree)))) {
      assertRefused(logIn(ca, name(kind, name)), fact);
    }
  }

  @Test
  void illFormedConstraintRefusesOnlyNamesOfItsKind() {
    // As Estonian eID CAs write it.
    for (TestCa ca : anchorAndIntermediate(Der.excluding(Der.dns("\"\"")))) {
      assertThat(logIn(ca, name("email", "a@example.com"))).isAuthenticated();
      assertRefused(logIn(ca, Der.dns("example.com")), "is ill-formed");
    }
  }

  @Test
  void illFormedNameIsRefusedOnlyUnderConstraintsOfItsKind() {
    for (TestCa ca : anchorAndIntermediate(Der.permitting(name("email", "example.com")))) {
      assertThat(logIn(ca, Der.dns("exa mple.com"))).isAuthenticated();
      assertRefused(logIn(ca, name("email", "example.com")), "is ill-formed");
    }
  }

  @Test
  void permittedUpnIgnoresCaseAndNothingMore() {
    for (TestCa ca : anchorAndIntermediate(Der.permitting(name("upn", "strasse@example.com")))) {
      assertRefused(logIn(ca, name("upn", "straße@example.com")), "is not permitted by");
      assertRefused(logIn(ca, name("upn", "stra\u034fsse@example.com")), "is not permitted by");
    }
    for (TestCa ca : anchorAndIntermediate(Der.permitting(name("upn", "admin@example.com")))) {
      assertRefused(logIn(ca, name("upn", "admİn@example.com")), "is not permitted by");
      assertRefused(logIn(ca, name("upn", "admın@example.com")), "is not permitted by");
    }
  }

  @Test
  void otherNameIsConstrainedOnlyByItsOwnType() {
    for (TestCa ca : anchorAndIntermediate(Der.permitting(name("upn", "@example.com")))) {
      assertThat(logIn(ca, name("upn", "a@example.com"), name("other", "anything")))
          .isAuthenticated();
    }
    for (TestCa ca : anchorAndIntermediate(Der.permitting(name("other", "anything")))) {
      assertThat(logIn(ca, name("upn", "a@example.org"))).isAuthenticated();
      assertRefused(logIn(ca, name("other", "anything")), "cannot be compared");
    }
  }

  @Test
  void constraintWithADistanceCannotBeCompared() {
    GeneralName base = Der.dns("example.com");
    for (GeneralSubtree subtree :
        List.of(
            new GeneralSubtree(base, BigInteger.ONE, null),
            new GeneralSubtree(base, null, BigInteger.ZERO))) {
      for (TestCa ca :
          anchorAndIntermediate(
              Der.of(new NameConstraints(new GeneralSubtree[] {subtree}, null)))) {
        assertRefused(logIn(ca, base), "cannot be compared");
      }
    }
  }

  @Test
  void exclusionWinsInsideAPermittedSubtree() {
    byte[] both =
        Der.of(
            new NameConstraints(
                Der.subtrees(Der.dns("example.com")), Der.subtrees(Der.dns("secret.example.com"))));

    for (TestCa ca : anchorAndIntermediate(both)) {
      assertThat(logIn(ca, Der.dns("a.example.com"))).isAuthenticated();
      assertRefused(logIn(ca, Der.dns("a.secret.example.com")), "is excluded by");
    }
  }

  @Test
  void lowerCaCannotWidenWhatAHigherOnePermits() {
    for (TestCa ca : anchorAndIntermediate(Der.permitting(Der.dns("example.com")))) {
      TestCa lower =
          ca.intermediate("CN=Lower")
              .extension(NAME_CONSTRAINTS, true, Der.permitting(Der.dns("example.org")))
              .issue();

      assertRefused(logIn(lower, Der.dns("example.org")), "is not permitted by");
    }
  }

  @Test
  void casBelowAreConstrainedTooUnlessTheyOnlyChangeKeys() {
    for (TestCa ca : anchorAndIntermediate(Der.permitting(name("directory", "O=Example")))) {
      assertRefused(
          logIn(ca.intermediate("CN=Outside").issue(), "CN=alice, O=Example"), "'CN=Outside' has");
      assertThat(logIn(ca.intermediate("CN=Constrained").issue(), "CN=alice, O=Example"))
          .isAuthenticated();
    }
  }

  @Test
  void clientWithItsCasNameIsStillConstrained() {
    for (TestCa ca : anchorAndIntermediate(Der.permitting(name("directory", "O=Example")))) {
      assertRefused(logIn(ca, "CN=Constrained"), "is not permitted by");
    }
  }

  @Test
  void constraintsThatAreNotCriticalStillBind() {
    TestCa ca =
        TestCa.root("CN=Constrained", clock)
            .extension(NAME_CONSTRAINTS, false, Der.permitting(Der.dns("example.com")))
            .issue();

    assertRefused(logIn(ca, Der.dns("example.org")), "is not permitted by");
  }

  private List<TestCa> anchorAndIntermediate(byte[] constraints) {
    return Stream.of(
            TestCa.root("CN=Constrained", clock),
            TestCa.create(clock).intermediate("CN=Constrained"))
        .map(ca -> ca.extension(NAME_CONSTRAINTS, true, constraints).issue())
        .toList();
  }

  private static GeneralName name(String kind, String value) {
    return switch (kind) {
      case "dns" -> Der.dns(value);
      case "email" -> new GeneralName(GeneralName.rfc822Name, value);
      case "uri" -> new GeneralName(GeneralName.uniformResourceIdentifier, value);
      case "ip" -> new GeneralName(GeneralName.iPAddress, value);
      case "directory" -> new GeneralName(new X500Name(value));
      case "upn" -> otherName("1.3.6.1.4.1.311.20.2.3", value);
      case "other" -> otherName(Der.PRIVATE_OID, value);
      default -> throw new IllegalArgumentException(kind);
    };
  }

  private static GeneralName otherName(String type, String value) {
    return new GeneralName(
        GeneralName.otherName,
        new OtherName(new ASN1ObjectIdentifier(type), new DERUTF8String(value)));
  }

  private static AuthenticationResult logIn(TestCa ca, GeneralName... names) {
    TestCertificate alice =
        ca.client("CN=alice")
            .extension(ALTERNATIVE_NAMES, false, Der.of(new GeneralNames(names)))
            .issue();
    return ca.authenticator().authenticate(alice.chain());
  }

  private static AuthenticationResult logIn(TestCa ca, String subject) {
    return ca.authenticator().authenticate(ca.issue(subject).chain());
  }

  private static void assertRefused(AuthenticationResult result, String fact) {
    assertThat(result)
        .isRejectedFor(Reason.NAME_CONSTRAINT)
        .hasMessageContaining(fact)
        .hasMessageContaining("the CA 'CN=Constrained'");
  }
}
