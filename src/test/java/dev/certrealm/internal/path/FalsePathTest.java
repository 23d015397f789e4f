package dev.certrealm.internal.path;

import static dev.certrealm.Chains.altered;
import static dev.certrealm.Chains.sent;
import static dev.certrealm.testing.PkiAssertions.assertThat;

import dev.certrealm.Der;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.List;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x509.Extension;
import org.junit.jupiter.api.Test;

/** What the search must not take for a path. */
class FalsePathTest {
  private static final String GOLD = Der.PRIVATE_OID + ".1";
  private static final String SILVER = Der.PRIVATE_OID + ".2";

  private final TestClock clock = TestClock.at(SettingsFolder.NOW);
  private final TestCa root = TestCa.create(clock);

  @Test
  void certificateListedAsAnIntermediateDoesNotAdmitItself() {
    TestCertificate stranger = TestCa.root("CN=Other", clock).issue().issue("CN=stranger");
    PkiRealm.Builder realm = root.realm("staff").intermediates(stranger.chain());

    assertThat(root.authenticator(realm).authenticate(stranger.chain()))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER);
  }

  @Test
  void signatureThatOneRealmFoundFalseIsFalseForTheNext() throws CertificateException {
    X509Certificate forged = altered(root.issue("CN=alice").certificate());

    assertThat(
            root.authenticator(root.realm("first"), root.realm("second"))
                .authenticate(List.of(forged)))
        .isRejectedFor(Reason.BAD_SIGNATURE);
  }

  @Test
  void version1AnchorThatNamesAnotherIssuerIssuesNothingThoughItsOwnKeySignedIt() {
    TestCa anchor = root.intermediate("CN=Old").keyPair(root.keyPair()).version1().issue();
    PkiRealm.Builder realm =
        PkiRealm.builder("old").certificateAuthorities(List.of(anchor.certificate()));

    assertThat(root.authenticator(realm).authenticate(sent(anchor.issue("CN=alice"))))
        .isRejectedFor(Reason.NOT_A_CA);
  }

  @Test
  void loopThroughAnotherCaGainsNoMapping() {
    ASN1Encodable[] pair = {new ASN1ObjectIdentifier(GOLD), new ASN1ObjectIdentifier(SILVER)};
    byte[] mapping = Der.of(new DERSequence(new DERSequence(pair)));
    TestCa home = root.intermediate("CN=Home").policies(GOLD).issue();
    TestCa partner =
        home.intermediate("CN=Partner")
            .policies(GOLD)
            .extension(Extension.policyMappings.getId(), true, mapping)
            .issue();
    TestCa backHome = partner.crossSign(home).policies(SILVER).issue();
    PkiAuthenticator authenticator = root.authenticator(root.realm("gold").acceptedPolicies(GOLD));

    assertThat(
            authenticator.authenticate(partner.client("CN=bob").policies(SILVER).issue().chain()))
        .isAuthenticated();
    assertThat(
            authenticator.authenticate(
                sent(home.client("CN=alice").policies(SILVER).issue(), backHome, partner, home)))
        .isRejectedFor(Reason.POLICY);
  }
}
