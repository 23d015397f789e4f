package dev.certrealm.internal.path;

import static dev.certrealm.Chains.sent;
import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.diagnostics.Reason.REVOKED;
import static dev.certrealm.revocation.RevocationChecker.OnUnknown.ALLOW;
import static dev.certrealm.testing.PkiAssertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.Der;
import dev.certrealm.PkiRealm;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.security.cert.CRLReason;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x509.GeneralName;
import org.junit.jupiter.api.Test;

/** A search for a CRL's signer that is misled, or gives up, must not let its revocations pass. */
class SignerSearchTest extends RevocationFixture {
  private final TestCa issuing = ca.intermediate("CN=Issuing CA").issue();
  private final TestCertificate alice = issuing.issue("CN=alice");

  @Test
  void anchorFallsToTheRootThatSignedItThoughAnotherHasThatName() {
    TestCa namesake = TestCa.root("CN=Root CA", clock).issue();
    for (TestCa root : List.of(ca, namesake)) {
      TestCa listed =
          root.intermediate("CN=Listed CA").withoutExtension(Der.AUTHORITY_KEY_ID).issue();
      root.revoke(listed.certificate(), CRLReason.CA_COMPROMISE);
      PkiRealm.Builder realm =
          PkiRealm.builder("test")
              .certificateAuthorities(List.of(listed.certificate()))
              .intermediates(List.of(ca.certificate(), namesake.certificate()));

      assertThat(
              under(files(listed.crl(), root.crl()), realm)
                  .authenticate(sent(listed.issue("CN=bob"))))
          .isRejectedFor(REVOKED);
    }
  }

  @Test
  void signerWithTooManyNamesToCheckRefusesEvenWhereUnknownIsAllowed() {
    GeneralName[] hosts =
        IntStream.range(0, 501).mapToObj(i -> Der.dns("host" + i)).toArray(GeneralName[]::new);
    TestCa constrained =
        ca.intermediate("CN=Root CA")
            .extension(Der.NAME_CONSTRAINTS, true, Der.permitting(hosts))
            .issue();
    CertificateBuilder<TestCertificate> builder = signerFrom(constrained);
    IntStream.range(0, 501).forEach(i -> builder.dnsName("host" + i));
    TestCertificate signer = builder.issue();

    assertThat(aliceWith(signer, signer.chain()))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("250,000 name-constraint comparisons");
  }

  @Test
  void eachSignerCostsItsCandidateIssuersAndOneMore() {
    TestCertificate signer = signerFrom(ca).issue();
    List<X509Certificate> revoked =
        Stream.generate(() -> signerFrom(ca).keyPair(signer.keyPair()).issue().certificate())
            .limit(51)
            .toList();
    revoked.forEach(each -> ca.revoke(each, CRLReason.SUPERSEDED));

    assertThat(aliceWith(signer, revoked.subList(0, 50))).isAuthenticated();
    assertThat(aliceWith(signer, revoked))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("limit of 100");
  }

  private static CertificateBuilder<TestCertificate> signerFrom(TestCa parent) {
    return parent.client("CN=Issuing CA").keyUsage("cRLSign");
  }

  private AuthenticationResult aliceWith(TestCertificate signer, List<X509Certificate> listed) {
    RevocationChecker.Builder checker =
        files(ca.crl(), issuing.crl().signedWith(signer.keyPair())).onUnknown(ALLOW);
    return under(checker, ca.realm("test").intermediates(listed)).authenticate(alice.chain());
  }
}
