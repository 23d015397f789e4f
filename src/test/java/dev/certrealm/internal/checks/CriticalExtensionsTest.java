package dev.certrealm.internal.checks;

import static dev.certrealm.Der.PRIVATE_OID;
import static dev.certrealm.support.Failures.onlyProblemOf;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.Der;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERIA5String;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x509.CertificatePolicies;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.PolicyInformation;
import org.bouncycastle.asn1.x509.PolicyQualifierId;
import org.bouncycastle.asn1.x509.PolicyQualifierInfo;
import org.junit.jupiter.api.Test;

class CriticalExtensionsTest {
  private static final String QC_STATEMENTS = "1.3.6.1.5.5.7.1.3";

  private final TestClock clock = TestClock.create();
  private final TestCa ca = TestCa.create(clock);

  @Test
  void acceptedExtensionMayBeCriticalAnywhereOnThePath() {
    TestCa root =
        TestCa.root("CN=Root", clock).extension(QC_STATEMENTS, true, Der.nothing()).issue();
    TestCa issuer =
        root.intermediate("CN=Issuer").extension(QC_STATEMENTS, true, Der.nothing()).issue();
    TestCertificate alice =
        issuer.client("CN=alice").extension(QC_STATEMENTS, true, Der.nothing()).issue();

    assertThat(
            root.authenticator(root.realm("eidas").acceptedCriticalExtensions(QC_STATEMENTS))
                .authenticate(alice.chain()))
        .isAuthenticated();
    assertThat(root.authenticator().authenticate(alice.chain()))
        .isRejectedFor(Reason.CRITICAL_EXTENSION)
        .hasMessageContaining(QC_STATEMENTS)
        .hasMessageContaining("accepted_critical_extensions");
  }

  @Test
  void acceptingOneAcceptsNoOther() {
    assertThat(
            accepting(
                QC_STATEMENTS,
                ca.client("CN=alice")
                    .extension(QC_STATEMENTS, true, Der.nothing())
                    .extension(QC_STATEMENTS + ".1", true, Der.nothing())))
        .isRejectedFor(Reason.CRITICAL_EXTENSION)
        .hasMessageContaining(QC_STATEMENTS + ".1");
  }

  @Test
  void acceptingAnExtensionThatWeProcessDoesNotSwitchItOff() {
    TestCa constrained =
        ca.intermediate("CN=Constrained")
            .extension(Der.NAME_CONSTRAINTS, true, Der.permitting(Der.dns("example.com")))
            .issue();

    assertThat(
            accepting(Der.NAME_CONSTRAINTS, constrained.client("CN=alice").dnsName("example.org")))
        .isRejectedFor(Reason.NAME_CONSTRAINT);
    assertThat(
            accepting(
                Extension.extendedKeyUsage.getId(),
                ca.client("CN=alice").extendedKeyUsage("serverAuth")))
        .isRejectedFor(Reason.KEY_USAGE);
  }

  @Test
  void criticalPoliciesPassOnlyWithQualifiersThatWeKnow() {
    assertThat(logInWithQualifier(PolicyQualifierId.id_qt_cps, true)).isAuthenticated();
    assertThat(logInWithQualifier(new ASN1ObjectIdentifier(PRIVATE_OID), false)).isAuthenticated();
    assertThat(logInWithQualifier(new ASN1ObjectIdentifier(PRIVATE_OID), true))
        .isRejectedFor(Reason.CRITICAL_EXTENSION)
        .hasMessageContaining("the qualifier " + PRIVATE_OID);
  }

  @Test
  void nameInPlaceOfAnOidStopsTheStart() {
    assertThat(
            onlyProblemOf(
                    () ->
                        ca.authenticator(ca.realm("a").acceptedCriticalExtensions("qcStatements")))
                .toString())
        .contains("accepted_critical_extensions", "'qcStatements' is not an OID");
  }

  private AuthenticationResult accepting(String oid, CertificateBuilder<TestCertificate> client) {
    return ca.authenticator(ca.realm("read").acceptedCriticalExtensions(oid))
        .authenticate(client.issue().chain());
  }

  private AuthenticationResult logInWithQualifier(ASN1ObjectIdentifier type, boolean isCritical) {
    PolicyInformation policy =
        new PolicyInformation(
            new ASN1ObjectIdentifier(PRIVATE_OID + ".1"),
            new DERSequence(
                new PolicyQualifierInfo(type, new DERIA5String("https://example.com/cps"))));
    return ca.authenticator()
        .authenticate(
            ca.client("CN=alice")
                .extension(
                    Extension.certificatePolicies.getId(),
                    isCritical,
                    Der.of(new CertificatePolicies(policy)))
                .issue()
                .chain());
  }
}
