package dev.certrealm.internal.path;

import static dev.certrealm.Chains.sent;
import static dev.certrealm.Der.BASIC_CONSTRAINTS;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.Der;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.math.BigInteger;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AnchorKindsTest {
  private final TestClock clock = TestClock.create();
  private final TestCa root = TestCa.root("CN=Root", clock).issue();

  @Test
  void intermediateAsAnchorEndsThePathAndTrustsNothingBesideIt() {
    TestCa staff = root.intermediate("CN=Staff CA").issue();
    TestCertificate alice = staff.issue("CN=alice");
    PkiAuthenticator authenticator = trusting(staff.certificate());

    assertThat(((Authenticated) authenticator.authenticate(sent(alice, staff, root))).chain())
        .isEqualTo(sent(alice, staff));
    assertThat(authenticator.authenticate(sent(root.issue("CN=bob"), staff, root)))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER);
  }

  @Test
  void clientsOwnCertificateAsAnchorAdmitsThoseBytesAlone() {
    CertificateBuilder<TestCertificate> builder =
        root.client("CN=alice").serialNumber(BigInteger.TEN);
    TestCertificate alice = builder.issue();
    TestCertificate renewed = builder.keyPair(alice.keyPair()).validFor(Duration.ofDays(2)).issue();
    PkiAuthenticator authenticator = trusting(alice.certificate());

    assertThat(((Authenticated) authenticator.authenticate(alice.chain())).chain())
        .containsExactly(alice.certificate());
    assertThat(authenticator.authenticate(renewed.chain())).isRejectedFor(Reason.UNTRUSTED_ISSUER);
  }

  @Test
  void anchorWhoseBasicConstraintsDenyItIssuesNothing() {
    TestCa notCa =
        TestCa.root("CN=bob", clock)
            .extension(BASIC_CONSTRAINTS, true, Der.of(new BasicConstraints(false)))
            .issue();

    assertThat(notCa.authenticator().authenticate(notCa.issue("CN=admin").chain()))
        .isRejectedFor(Reason.NOT_A_CA)
        .hasMessageContaining("'CN=bob' issued 'CN=admin'")
        .hasMessageContaining("CA:TRUE");
  }

  @Test
  void version3AnchorWithoutBasicConstraintsIssuesNothing() {
    TestCa bare = TestCa.root("CN=Bare", clock).withoutExtension(BASIC_CONSTRAINTS).issue();

    assertThat(bare.authenticator().authenticate(bare.issue("CN=alice").chain()))
        .isRejectedFor(Reason.NOT_A_CA)
        .hasMessageContaining("no basic constraints");
  }

  @Test
  void selfSignedVersion1RootIssues() {
    TestCa old = TestCa.root("CN=Old Root", clock).version1().issue();

    assertThat(old.authenticator().authenticate(old.issue("CN=alice").chain()))
        .isAuthenticatedAs("alice");
  }

  @ParameterizedTest
  @ValueSource(strings = {"CN=bob", "CN=Root"})
  void version1CertificateSignedByAnotherIssuesNothingEvenUnderItsIssuersName(String subject) {
    TestCa old = root.intermediate(subject).version1().issue();
    List<X509Certificate> chain = old.issue("CN=admin").chain();

    assertThat(trusting(old.certificate()).authenticate(chain)).isRejectedFor(Reason.NOT_A_CA);
    assertThat(root.authenticator().authenticate(chain)).isRejectedFor(Reason.NOT_A_CA);
  }

  @Test
  void anchorsOfSeveralFilesAllCountThoughTheyShareAName(@TempDir Path folder) {
    TestCa namesake = TestCa.root("CN=Root", clock).issue();
    PkiAuthenticator authenticator =
        root.authenticator(
            PkiRealm.builder("staff")
                .certificateAuthorities(
                    root.writePem(folder.resolve("a.pem")),
                    namesake.writePem(folder.resolve("b.pem"))));

    assertThat(authenticator.authenticate(root.issue("CN=alice").chain()))
        .isAuthenticatedAs("alice");
    assertThat(authenticator.authenticate(namesake.issue("CN=bob").chain()))
        .isAuthenticatedAs("bob");
  }

  @Test
  void storeGivesAnchorsThoughTheCallerWipesThePassword(@TempDir Path folder) {
    char[] password = "sesame".toCharArray();
    PkiRealm.Builder realm =
        PkiRealm.builder("staff")
            .truststore(root.writePkcs12(folder.resolve("trust.p12"), "sesame"), password);
    Arrays.fill(password, '\0');

    assertThat(root.authenticator(realm).authenticate(root.issue("CN=alice").chain()))
        .isAuthenticatedAs("alice");
  }

  private PkiAuthenticator trusting(X509Certificate anchor) {
    return root.authenticator(PkiRealm.builder("staff").certificateAuthorities(List.of(anchor)));
  }
}
