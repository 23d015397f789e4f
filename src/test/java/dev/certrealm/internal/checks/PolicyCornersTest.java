package dev.certrealm.internal.checks;

import static dev.certrealm.testing.PkiAssertions.assertThat;

import dev.certrealm.Der;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.PolicyConstraints;
import org.junit.jupiter.api.Test;

/** Policy extensions on a client, and anyPolicy beside a mapping or a ban. */
class PolicyCornersTest {
  private static final String GOLD = Der.PRIVATE_OID + ".1";
  private static final String SILVER = Der.PRIVATE_OID + ".2";
  private static final String ANY = PolicyInputs.ANY_POLICY;

  private final TestCa root = TestCa.create(TestClock.at(SettingsFolder.NOW));

  @Test
  void clientThatDemandsAPolicyNeedsOne() {
    byte[] demand = Der.of(new PolicyConstraints(BigInteger.ZERO, null));
    CertificateBuilder<TestCertificate> alice =
        root.client("CN=alice").extension(Extension.policyConstraints.getId(), true, demand);

    assertThat(root.authenticator().authenticate(alice.issue().chain()))
        .isRejectedFor(Reason.POLICY);
    assertThat(root.authenticator().authenticate(alice.policies(GOLD).issue().chain()))
        .isAuthenticated();
  }

  @Test
  void pinnedClientGainsNothingByItsOwnMapping() {
    TestCertificate device = goldToSilver(root.client("CN=device").policies(ANY, SILVER));
    PkiRealm.Builder realm =
        PkiRealm.builder("gold")
            .pinnedCertificates(List.of(device.certificate()))
            .acceptedPolicies(GOLD)
            .inhibitAnyPolicy(true);

    assertThat(root.authenticator(realm).authenticate(device.chain())).isRejectedFor(Reason.POLICY);
  }

  @Test
  void bannedAnyPolicyDoesNotCountAsAPolicyOfThatName() {
    TestCa ca =
        root.intermediate("CN=Ban")
            .policies(ANY)
            .extension(Extension.inhibitAnyPolicy.getId(), true, Der.of(new ASN1Integer(0L)))
            .issue();
    PkiAuthenticator authenticator =
        root.authenticator(root.realm("some").requireExplicitPolicy(true));

    assertThat(authenticator.authenticate(ca.client("CN=alice").policies(GOLD).issue().chain()))
        .isAuthenticated();
    assertThat(authenticator.authenticate(ca.client("CN=alice").policies(ANY).issue().chain()))
        .isRejectedFor(Reason.POLICY);
  }

  @Test
  void policyThatAnotherIsMappedToBesideAnyPolicyStandsOnlyForThatOther() {
    TestCa ca = goldToSilver(root.intermediate("CN=Bridge").policies(ANY));
    TestCertificate alice = ca.client("CN=alice").policies(SILVER).issue();

    assertThat(
            root.authenticator(root.realm("gold").acceptedPolicies(GOLD))
                .authenticate(alice.chain()))
        .isAuthenticated();
    assertThat(
            root.authenticator(root.realm("silver").acceptedPolicies(SILVER))
                .authenticate(alice.chain()))
        .isRejectedFor(Reason.POLICY);
  }

  @Test
  void mappingsCountTowardsTheLimitOnPolicies() {
    ASN1Encodable[] pair = {new ASN1ObjectIdentifier("1.2"), new ASN1ObjectIdentifier("1.3")};
    ASN1Encodable[] pairs = new ASN1Encodable[7000];
    Arrays.fill(pairs, new DERSequence(pair));
    byte[] mappings = Der.of(new DERSequence(pairs));
    TestCa ca = root;
    for (int level = 1; level <= 15; level++) {
      ca =
          ca.intermediate("CN=Level " + level)
              .extension(Extension.policyMappings.getId(), true, mappings)
              .issue();
    }

    assertThat(root.authenticator().authenticate(ca.issue("CN=alice").chain()))
        .isRejectedFor(Reason.LIMIT_EXCEEDED)
        .hasMessageContaining("100,000 policies and mappings");
  }

  private static <T> T goldToSilver(CertificateBuilder<T> certificate) {
    ASN1Encodable[] pair = {new ASN1ObjectIdentifier(GOLD), new ASN1ObjectIdentifier(SILVER)};
    byte[] mapping = Der.of(new DERSequence(new DERSequence(pair)));
    return certificate.extension(Extension.policyMappings.getId(), true, mapping).issue();
  }
}
