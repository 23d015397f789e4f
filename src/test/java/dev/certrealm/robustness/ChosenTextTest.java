package dev.certrealm.robustness;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Chains;
import dev.certrealm.Der;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.support.LogCapture;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.security.auth.x500.X500Principal;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERBMPString;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.x500.AttributeTypeAndValue;
import org.bouncycastle.asn1.x500.RDN;
import org.bouncycastle.asn1.x500.style.BCStyle;

/** Whoever asks for a certificate often chooses some of the text in it. */
class ChosenTextTest {
  private static final List<String> BREAKS =
      List.of(
          "\n", "\r", "\r\n", "\013", "\f", "\u0085", "\u2028", "\u2029", "\0", "\033[2K",
          "\u202e");
  private static final String UNSAFE = "[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]";

  private final TestCa ca = TestCa.root("CN=Root", TestClock.at(SettingsFolder.NOW)).issue();
  private final List<PkiAuthenticator> byCommonName =
      List.of(
          ca.authenticator(),
          ca.authenticator(ca.realm("rdn").usernameRdnName("cn")),
          ca.authenticator(ca.realm("pattern").usernamePattern("CN=(.*?)(?:,|$)")),
          ca.authenticator(ca.realm("anchored").usernamePattern("(?:^|, )CN=([^,]+)")));

  enum Place {
    BEFORE,
    AFTER,
    SAME_RDN,
    ALONE
  }

  enum Slip {
    EXPIRED,
    UNKNOWN_ISSUER,
    ISSUER_NOT_A_CA,
    EXCLUDED_NAME,
    NO_NAME,
    UNUSABLE_NAME
  }

  @Provide
  Arbitrary<String> lookalikes() {
    return Arbitraries.frequencyOf(
            Tuple.of(3, Arbitraries.of("CN=admin", ", CN=admin,", "+cn=admin", "2.5.4.3=admin")),
            Tuple.of(
                3,
                Arbitraries.of(
                    ",",
                    "=",
                    "+",
                    ";",
                    "\"",
                    "\\",
                    "\\2C",
                    "#",
                    " ",
                    "CN",
                    "\ue000",
                    "\uff0c",
                    "\ud83d\ude00")),
            Tuple.of(1, Arbitraries.of(BREAKS)))
        .list()
        .ofMinSize(1)
        .ofMaxSize(6)
        .map(parts -> String.join("", parts));
  }

  @Provide
  Arbitrary<ASN1ObjectIdentifier> otherTypes() {
    return Arbitraries.of(
        BCStyle.OU,
        BCStyle.O,
        BCStyle.UID,
        BCStyle.EmailAddress,
        new ASN1ObjectIdentifier("2.5.4.3.1"));
  }

  @Provide
  Arbitrary<String> breaks() {
    return Arbitraries.of(BREAKS);
  }

  @Property(tries = 150, seed = "4514")
  void textInAnotherAttributeNeverChangesTheUserName(
      @ForAll("lookalikes") String text,
      @ForAll("otherTypes") ASN1ObjectIdentifier type,
      @ForAll boolean isBmp,
      @ForAll Place place) {
    RDN name = Der.rdn(BCStyle.CN, "alice");
    boolean fitsBmp = text.codePoints().allMatch(Character::isBmpCodePoint);
    RDN other = new RDN(type, isBmp && fitsBmp ? new DERBMPString(text) : new DERUTF8String(text));
    X500Principal subject =
        switch (place) {
          case BEFORE -> Der.subject(other, name);
          case AFTER -> Der.subject(name, other);
          case SAME_RDN ->
              Der.subject(new RDN(new AttributeTypeAndValue[] {name.getFirst(), other.getFirst()}));
          case ALONE -> Der.subject(other);
        };
    List<X509Certificate> chain = client(ca, subject).issue().chain();

    for (PkiAuthenticator authenticator : byCommonName) {
      if (place == Place.ALONE) {
        assertThat(authenticator.authenticate(chain)).isRejectedFor(Reason.NO_PRINCIPAL);
      } else {
        assertThat(authenticator.authenticate(chain)).isAuthenticatedAs("alice");
      }
    }
  }

  @Property(seed = "4514")
  void nameInACertificateBreaksNoMessageAndNoLogLine(
      @ForAll("breaks") String lineBreak, @ForAll Slip slip) {
    List<X509Certificate> chain = chainWith(slip, "x" + lineBreak + "forged");
    PkiHandler handler = PkiHandler.builder(byCommonName.get(0)).build();
    PkiRequest request = PkiRequest.builder("GET", "/").peerCertificates(chain).build();

    try (LogCapture log = LogCapture.start()) {
      Rejected rejected = (Rejected) handler.authenticate(request);

      assertThat(
              List.of(
                  rejected.message(),
                  rejected.toString(),
                  rejected.refusals().toString(),
                  log.text().stripTrailing()))
          .allSatisfy(text -> assertThat(text).contains("forged").doesNotContainPattern(UNSAFE));
    }
  }

  @Property(seed = "4514")
  void nameOfAnExpiredAnchorBreaksNoWarning(@ForAll("breaks") String lineBreak) {
    TestCa expired =
        TestCa.root("", ca.clock())
            .subject(Der.subject(Der.rdn(BCStyle.CN, "x" + lineBreak + "forged")))
            .expired()
            .issue();

    assertThat(LogCapture.during(expired::authenticator).stripTrailing())
        .contains("forged")
        .doesNotContainPattern(UNSAFE);
  }

  private List<X509Certificate> chainWith(Slip slip, String text) {
    X500Principal named = Der.subject(Der.rdn(BCStyle.CN, text));
    CertificateBuilder<TestCa> issuer = ca.intermediate("").subject(named);
    return switch (slip) {
      case EXPIRED -> client(ca, named).expired().issue().chain();
      case UNKNOWN_ISSUER -> Chains.sent(issuer.issue().issue("CN=alice"));
      case ISSUER_NOT_A_CA ->
          issuer.withoutExtension(Der.BASIC_CONSTRAINTS).issue().issue("CN=alice").chain();
      case EXCLUDED_NAME ->
          issuer
              .extension(Der.NAME_CONSTRAINTS, true, Der.permitting(Der.dns("example.com")))
              .issue()
              .client("CN=alice")
              .dnsName(text.replaceAll("\\P{ASCII}", "\n"))
              .issue()
              .chain();
      case NO_NAME -> client(ca, Der.subject(Der.rdn(BCStyle.OU, text))).issue().chain();
      case UNUSABLE_NAME -> client(ca, named).issue().chain();
    };
  }

  private static CertificateBuilder<TestCertificate> client(TestCa issuer, X500Principal subject) {
    return issuer.client("").subject(subject);
  }
}
