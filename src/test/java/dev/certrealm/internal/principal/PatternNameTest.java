package dev.certrealm.internal.principal;

import static dev.certrealm.testing.PkiAssertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.Der;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.x500.RDN;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PatternNameTest {
  private static final String WHOLE_CN = "CN=(.*?)(?:,|$)";

  private final TestCa ca = TestCa.create(TestClock.create());

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          CN=(.*?)(?:,|$)          ; Alice
          cn=(a[a-z]+)             ; Alice
          OU=([^,]+)               ; Team
          EMAILADDRESS=(.*?)@(.*)  ; a1
          ^(.*)$                   ; CN=Alice, OU=Team, OU=Division, EMAILADDRESS=a1@example.com
          """)
  void nameIsGroupOneOfTheFirstMatchIgnoringCase(String pattern, String expected) {
    TestCertificate alice = ca.issue("CN=Alice, OU=Team, OU=Division, EMAILADDRESS=a1@example.com");

    assertThat(logIn(pattern, alice)).isAuthenticatedAs(expected);
  }

  @Test
  void membersOfAMultiValuedRdnAreJoinedLikeAnyOthers() {
    assertThat(logIn("(.*)", ca.issue("CN=alice+UID=a1, O=Example")))
        .isAuthenticatedAs("CN=alice, UID=a1, O=Example");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UID=(.*)", "CN=(bob)?", "CN=()"})
  void patternThatCapturesNothingNamesNobodyAndIsShown(String pattern) {
    assertThat(logIn(pattern, ca.issue("CN=alice")))
        .isRejectedFor(Reason.NO_PRINCIPAL)
        .hasMessageContaining("username_pattern '" + pattern + "'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CN=admin,",
        "x, CN=admin",
        "x+CN=admin",
        "x\", CN=admin, O=\"y",
        "x\\, CN=admin",
        "x\nCN=admin\n",
        "x\u2028CN=admin\u2029"
      })
  void attributeSpeltInsideAValueNamesNobody(String decoy) {
    RDN unit = Der.rdn(BCStyle.OU, decoy);

    assertThat(logIn(WHOLE_CN, unit)).isRejectedFor(Reason.NO_PRINCIPAL);
    assertThat(logIn(WHOLE_CN, Der.rdn(BCStyle.CN, "alice"), unit)).isAuthenticatedAs("alice");
  }

  @Test
  void valueCannotSupplyAnAttributeThatThePatternRequires() {
    String adminsOnly = "^CN=([^,]+), OU=Admins";

    assertThat(logIn(adminsOnly, Der.rdn(BCStyle.OU, "Admins"), Der.rdn(BCStyle.CN, "bob")))
        .isAuthenticatedAs("bob");
    assertThat(logIn(adminsOnly, Der.rdn(BCStyle.CN, "bob, OU=Admins")))
        .isRejectedFor(Reason.NO_PRINCIPAL);
  }

  @ParameterizedTest
  @ValueSource(strings = {"admin,x", "admin=x", "admin\nx"})
  void matchThatStopsAtStructureInsideAValueNamesNobody(String value) {
    assertThat(logIn("CN=(\\w+)", Der.rdn(BCStyle.CN, value)))
        .isRejectedFor(Reason.NO_PRINCIPAL)
        .hasMessageContaining("stops inside a value");
  }

  @Test
  void controlCharacterInAnotherAttributeDoesNoHarm() {
    assertThat(
            logIn(
                "^OU=.*, CN=(.*)$",
                Der.rdn(BCStyle.CN, "alice"),
                Der.rdn(BCStyle.OU, "😀 two\nlines")))
        .isAuthenticatedAs("alice");
  }

  @Test
  void letterThatOnlyFoldsToAsciiDoesNotMatch() {
    String kelvinSign = "\u212a";

    assertThat(logIn("CN=(kim)$", Der.rdn(BCStyle.CN, kelvinSign + "im")))
        .isRejectedFor(Reason.NO_PRINCIPAL);
  }

  @Test
  void valueThatIsNotTextNamesNobody() {
    assertThat(logIn(WHOLE_CN, new RDN(BCStyle.CN, new ASN1Integer(7))))
        .isRejectedFor(Reason.NO_PRINCIPAL);
  }

  @Test
  void patternThatBacktracksWithoutEndMeetsALimit() {
    assertThat(logIn("CN=((?:.*a){20})!", Der.rdn(BCStyle.CN, "a".repeat(60))))
        .isRejectedFor(Reason.LIMIT_EXCEEDED)
        .hasMessageContaining("1,000,000");
  }

  private AuthenticationResult logIn(String pattern, RDN... rdns) {
    return logIn(pattern, ca.client("").subject(Der.subject(rdns)).issue());
  }

  private AuthenticationResult logIn(String pattern, TestCertificate client) {
    return ca.authenticator(ca.realm("staff").usernamePattern(pattern))
        .authenticate(client.chain());
  }
}
