package dev.certrealm.internal.crl;

import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.diagnostics.Reason.REVOKED;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.security.cert.CRLReason.KEY_COMPROMISE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.CrlBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Date;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.DistributionPoint;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.Extensions;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.IssuingDistributionPoint;
import org.bouncycastle.cert.X509v2CRLBuilder;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.junit.jupiter.api.Test;

/** CRLs that are signed by another key than the certificate's issuer's. */
class CrlSignerTest extends RevocationFixture {
  private final TestCa issuing = ca.intermediate("CN=Issuing CA").issue();
  private final TestCertificate alice = issuing.issue("CN=alice");

  private static CertificateBuilder<TestCertificate> signerFrom(TestCa parent) {
    return parent.client("CN=Issuing CA").extendedKeyUsage().keyUsage("cRLSign");
  }

  private AuthenticationResult aliceWith(TestCertificate signer, CrlBuilder... more) {
    RevocationChecker.Builder checker = files(ca.crl(), issuing.crl().signedWith(signer.keyPair()));
    for (CrlBuilder crl : more) {
      checker.crls(crl.write(folder.resolve("more" + System.identityHashCode(crl))));
    }
    return under(checker, ca.realm("test").intermediates(signer.chain()))
        .authenticate(alice.chain());
  }

  @Test
  void separateKeyClearsAndRevokesUntilItExpires() {
    TestCertificate signer = signerFrom(ca).validFor(HOUR).issue();
    assertThat(((Authenticated) aliceWith(signer)).validUntil()).isEqualTo(NOW.plus(HOUR));
    issuing.revoke(alice);
    assertThat(aliceWith(signer)).isRejectedFor(REVOKED);
  }

  @Test
  void revokedSignerDoesNotCount() {
    TestCertificate signer = signerFrom(ca).issue();
    ca.revoke(signer);
    assertThat(aliceWith(signer))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("its signer 'CN=Issuing CA'");
  }

  @Test
  void signerNeedsDatesUsageAndTheSameAnchor() {
    TestCa lookAlike = TestCa.root("CN=Root CA", clock).issue();
    for (CertificateBuilder<TestCertificate> signer :
        List.of(
            signerFrom(ca).expired(),
            signerFrom(ca).keyUsage("digitalSignature"),
            signerFrom(ca).keyUsage(),
            signerFrom(lookAlike))) {
      assertThat(aliceWith(signer.issue())).isRejectedFor(REVOCATION_UNKNOWN);
    }
  }

  @Test
  void siblingCaCannotMakeASigner() {
    TestCa sibling = ca.intermediate("CN=Sibling CA").issue();
    assertThat(aliceWith(signerFrom(sibling).issue(), sibling.crl()))
        .isRejectedFor(REVOCATION_UNKNOWN);
  }

  @Test
  void signerThatOnlyItsOwnCrlClearsCanRevokeButNotClear() {
    TestCertificate signer = signerFrom(issuing).issue();
    assertThat(aliceWith(signer)).hasMessageContaining("status of the CRL signer");
    issuing.revoke(alice);
    assertThat(aliceWith(signer)).isRejectedFor(REVOKED);
  }

  @Test
  void newerListOfAnotherKeyDoesNotLiftARevocation() {
    CrlBuilder own = issuing.crl().entry(serialOf(alice), KEY_COMPROMISE);
    assertThat(aliceWith(signerFrom(ca).issue(), own)).isRejectedFor(REVOKED);
  }

  @Test
  void issuerWithoutCrlSignDoesNotCount() {
    TestCa narrow = TestCa.root("CN=Narrow", clock).keyUsage("keyCertSign").issue();
    assertThat(
            under(files(narrow.crl()), narrow.realm("narrow"))
                .authenticate(narrow.issue("CN=bob").chain()))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("lacks cRLSign");
  }

  @Test
  void indirectCrlListsEachSerialUnderItsIssuer() throws Exception {
    X500Name root = X500Name.getInstance(ca.certificate().getSubjectX500Principal().getEncoded());
    byte[] delegation =
        points(new DistributionPoint(null, null, new GeneralNames(new GeneralName(root))));
    List<TestCertificate> clients =
        Stream.of(BigInteger.ONE, BigInteger.TWO, BigInteger.TEN)
            .map(serial -> issuing.client("CN=c" + serial).serialNumber(serial))
            .map(client -> client.extension("2.5.29.31", false, delegation).issue())
            .toList();
    GeneralNames below = new GeneralNames(new GeneralName(new X500Name("CN=Issuing CA")));
    Date now = Date.from(NOW);
    X509v2CRLBuilder crl =
        new X509v2CRLBuilder(root, now)
            .setNextUpdate(now)
            .addCRLEntry(BigInteger.ONE, now, 0)
            .addCRLEntry(
                BigInteger.TWO,
                now,
                new Extensions(Extension.create(Extension.certificateIssuer, true, below)))
            .addCRLEntry(BigInteger.TEN, now, 0)
            .addExtension(
                Extension.issuingDistributionPoint,
                true,
                new IssuingDistributionPoint(null, false, false, null, true, false));
    ContentSigner signer =
        new JcaContentSignerBuilder("SHA256withECDSA").build(ca.keyPair().getPrivate());
    Path file = Files.write(folder.resolve("indirect.crl"), crl.build(signer).getEncoded());

    PkiAuthenticator authenticator = under(RevocationChecker.builder().crls(file));

    assertThat(authenticator.authenticate(clients.get(0).chain())).isAuthenticated();
    assertThat(authenticator.authenticate(clients.get(1).chain())).isRejectedFor(REVOKED);
    assertThat(authenticator.authenticate(clients.get(2).chain())).isRejectedFor(REVOKED);
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOCATION_UNKNOWN);
  }

  @Test
  void revokedCertificateForASignersKeyDoesNotSilenceIt() {
    TestCertificate signer = signerFrom(issuing).issue();
    TestCertificate old = signerFrom(ca).keyPair(signer.keyPair()).issue();
    ca.revoke(old);
    issuing.revoke(alice);
    PkiAuthenticator authenticator =
        under(
            files(ca.crl(), issuing.crl().signedWith(signer.keyPair())),
            ca.realm("test").intermediates(signer.chain()));
    assertThat(authenticator.authenticate(List.of(alice.certificate(), old.certificate())))
        .isRejectedFor(REVOKED);
  }

  @Test
  void anotherCaKeyOfTheSameNameCanRevokeButNotClear() {
    TestCa rotated = ca.intermediate("CN=Issuing CA").issue();
    List<X509Certificate> sent =
        List.of(alice.certificate(), issuing.certificate(), rotated.certificate());

    assertThat(under(files(ca.crl(), rotated.crl())).authenticate(sent))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("another CA key");
    assertThat(
            under(files(ca.crl(), rotated.crl().entry(serialOf(alice), KEY_COMPROMISE)))
                .authenticate(sent))
        .isRejectedFor(REVOKED);
  }

  @Test
  void namesakeFurtherUpThePathDoesNotClear() {
    TestCa between = issuing.intermediate("CN=Between").issue();
    TestCa namesake = between.intermediate("CN=Issuing CA").issue();
    TestCertificate bob = namesake.issue("CN=bob");

    assertThat(under(files(ca.crl(), issuing.crl(), between.crl())).authenticate(bob.chain()))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("another CA key");
  }

  @Test
  void keysThatASelfIssuedCertificateJoinsShareOneList() {
    TestCa rolledOver = issuing.intermediate("CN=Issuing CA").issue();

    assertThat(
            under(files(ca.crl(), issuing.crl())).authenticate(rolledOver.issue("CN=bob").chain()))
        .isAuthenticated();
  }

  @Test
  void allowDoesNotStopAtAListedCaWhoseCrlSignerIsUnderTheRoot() {
    TestCertificate signer = signerFrom(ca).issue();
    issuing.revoke(alice);
    PkiRealm.Builder realm =
        PkiRealm.builder("both")
            .certificateAuthorities(List.of(issuing.certificate(), ca.certificate()))
            .intermediates(List.of(signer.certificate()));
    RevocationChecker.Builder checker =
        files(ca.crl(), issuing.crl().signedWith(signer.keyPair()))
            .onUnknown(RevocationChecker.OnUnknown.ALLOW);

    PkiAuthenticator authenticator = under(checker, realm);
    List<X509Certificate> padded = new ArrayList<>(alice.chain());

    assertThat(authenticator.authenticate(padded)).isRejectedFor(REVOKED);
    while (padded.size() < 16) {
      padded.add(TestCa.root("CN=Issuing CA", clock).issue().certificate());
      assertThat(authenticator.authenticate(padded)).isRejected();
    }
  }
}
