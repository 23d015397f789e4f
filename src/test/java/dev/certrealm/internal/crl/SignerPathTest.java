package dev.certrealm.internal.crl;

import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.Der;
import dev.certrealm.PkiRealm;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.PolicyConstraints;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A separate CRL signer clears nobody unless its own path is valid. */
class SignerPathTest extends RevocationFixture {
  private final TestCa upper = ca.intermediate("CN=Upper CA").issue();
  private final TestCa issuing =
      upper.intermediate("CN=Lower CA").issue().intermediate("CN=Issuing CA").issue();
  private final TestCertificate alice = issuing.issue("CN=alice");

  static Stream<Named<Consumer<CertificateBuilder<?>>>> faults() {
    byte[] elsewhere = Der.permitting(new GeneralName(new X500Name("O=Elsewhere")));
    byte[] explicit = Der.of(new PolicyConstraints(BigInteger.ZERO, null));
    return Stream.of(
        named("expired", CertificateBuilder::expired),
        named("no CA", it -> it.withoutExtension(Der.BASIC_CONSTRAINTS)),
        named("weakly signed", it -> it.signatureAlgorithm("SHA1withECDSA")),
        named("critical extension", it -> it.extension(Der.PRIVATE_OID, true, Der.nothing())),
        named("path length", it -> it.pathLength(0)),
        named("key usage", it -> it.keyUsage("cRLSign")),
        named("name constraint", it -> it.extension(Der.NAME_CONSTRAINTS, true, elsewhere)),
        named("policy", it -> it.extension(Extension.policyConstraints.getId(), true, explicit)));
  }

  @Test
  void signerBelowSoundCasClears() {
    assertThat(aliceWithSignerBelow(ca.intermediate("CN=Upper CA").issue(), ca.realm("test")))
        .isAuthenticated();
  }

  @ParameterizedTest
  @MethodSource("faults")
  void signerBelowAFaultyCaDoesNot(Consumer<CertificateBuilder<?>> fault) {
    CertificateBuilder<TestCa> namesake = ca.intermediate("CN=Upper CA");
    fault.accept(namesake);

    assertThat(aliceWithSignerBelow(namesake.issue(), ca.realm("test")))
        .isRejectedFor(REVOCATION_UNKNOWN);
  }

  @Test
  void anotherCertificateWithTheAnchorsNameAndKeyDoesNotLiftItsConstraints() {
    TestCa constrained =
        TestCa.root("CN=Root CA", clock)
            .keyPair(ca.keyPair())
            .extension(Der.NAME_CONSTRAINTS, true, Der.excluding(Der.dns("crl.example.com")))
            .issue();
    PkiRealm.Builder realm = constrained.realm("test").intermediates(List.of(ca.certificate()));

    assertThat(aliceWithSignerBelow(ca.intermediate("CN=Upper CA").issue(), realm))
        .isRejectedFor(REVOCATION_UNKNOWN);
  }

  /** The signer's CAs have the names of the client's, and other keys. */
  private AuthenticationResult aliceWithSignerBelow(TestCa namesake, PkiRealm.Builder realm) {
    TestCa lower = namesake.intermediate("CN=Lower CA").issue();
    TestCertificate signer =
        lower.client("CN=Issuing CA").keyUsage("cRLSign").dnsName("crl.example.com").issue();
    RevocationChecker.Builder checker =
        files(issuing.crl().signedWith(signer.keyPair()), lower.crl())
            .scope(RevocationChecker.Scope.LEAF);
    return under(checker, realm.intermediates(signer.chain())).authenticate(alice.chain());
  }
}
