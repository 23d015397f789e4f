package dev.certrealm.revocation;

import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.diagnostics.Reason.REVOKED;
import static dev.certrealm.revocation.RevocationChecker.OnUnknown.ALLOW;
import static dev.certrealm.revocation.RevocationChecker.Source.CRL;
import static dev.certrealm.revocation.RevocationChecker.Source.OCSP;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.security.cert.CRLReason.KEY_COMPROMISE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.crl.Crl;
import dev.certrealm.internal.crl.CrlFiles;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.status.Target;
import dev.certrealm.support.LogCapture;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.testing.CrlBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.IssuingDistributionPoint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What real CAs publish, from files. An authentic listing always counts; clearing needs more. */
class RealCasTest extends RevocationFixture {
  private static final String NO_REV_AVAIL = "2.5.29.56";

  private final TestCertificate alice = ca.issue("CN=alice");
  private final TestCertificate bob = ca.issue("CN=bob");

  private static CrlBuilder naming(CrlBuilder crl, String point, boolean isForCasAlone) {
    return crl.extension(
        Extension.issuingDistributionPoint.getId(),
        true,
        der(new IssuingDistributionPoint(pointNamed(point), false, isForCasAlone)));
  }

  @Test
  void crlOfARotatedCasNewKeyClearsNobodyOfTheOldKey() {
    TestCa oldKey = ca.intermediate("CN=Issuing CA").issue();
    TestCa newKey = ca.intermediate("CN=Issuing CA").issue();
    TestCertificate client = oldKey.issue("CN=carol");
    Supplier<PkiRealm.Builder> realm =
        () -> ca.realm("test").intermediates(List.of(newKey.certificate()));

    assertThat(under(files(ca.crl(), newKey.crl()), realm.get()).authenticate(client.chain()))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("another CA key");
    assertThat(
            under(files(ca.crl(), newKey.crl(), oldKey.crl()), realm.get())
                .authenticate(client.chain()))
        .isAuthenticated();
    CrlBuilder listing = newKey.crl().entry(serialOf(client), KEY_COMPROMISE);
    assertThat(
            under(files(ca.crl(), listing, oldKey.crl()), realm.get()).authenticate(client.chain()))
        .isRejectedFor(REVOKED);
  }

  @Test
  void pointThatNoCertificateNamesRevokesAndClearsOnlyOnTheOperatorsWord() {
    ca.revoke(bob);
    CrlBuilder crl = naming(ca.crl(), "https://ca.example.com/1.0/crl", false);

    assertThat(under(files(crl).onUnknown(ALLOW)).authenticate(bob.chain())).isRejectedFor(REVOKED);
    assertThat(under(files(crl)).authenticate(alice.chain()))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("ignore_distribution_points");
    assertThat(under(files(crl).ignoreDistributionPoints(true)).authenticate(alice.chain()))
        .isAuthenticated();
  }

  @Test
  void ignoringPointsKeepsALimitToCas() {
    CrlBuilder crl = naming(ca.crl(), "https://ca.example.com/arl", true);

    assertThat(under(files(crl).ignoreDistributionPoints(true)).authenticate(alice.chain()))
        .isRejectedFor(REVOCATION_UNKNOWN);
  }

  @ParameterizedTest
  @CsvSource({
    "http://pki.example.com:80/a.crl, true",
    "HTTP://PKI.example.com/%61.crl, true",
    "http://pki.example.com/A.crl, false",
    "http://pki.example.com:81/a.crl, false"
  })
  void pointsAreComparedInNormalForm(String inCrl, boolean isSame) {
    TestCertificate carol =
        ca.client("CN=carol").crlDistributionPoint("http://pki.example.com/a.crl").issue();

    assertThat(
            under(files(naming(ca.crl(), inCrl, false))).authenticate(carol.chain())
                instanceof Authenticated)
        .isEqualTo(isSame);
  }

  @Test
  void sha1CrlRevokesAndClearsOnlyWhenAllowed() {
    ca.revoke(bob);
    CrlBuilder crl = ca.crl().signatureAlgorithm("SHA1withECDSA");

    assertThat(under(files(crl).onUnknown(ALLOW)).authenticate(bob.chain())).isRejectedFor(REVOKED);
    assertThat(under(files(crl)).authenticate(alice.chain()))
        .hasMessageContaining("revocation.allow_sha1");
    PkiAuthenticator lenient = under(files(crl).allowSha1(true));
    assertThat(lenient.authenticate(alice.chain())).isAuthenticated();
    assertThat(
            lenient.authenticate(
                ca.client("CN=weak").signatureAlgorithm("SHA1withECDSA").issue().chain()))
        .isRejectedFor(Reason.WEAK_ALGORITHM);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noRevAvailExcusesAMissingStatusButNotAListing(boolean isCritical) {
    TestCertificate brief =
        ca.client("CN=brief").extension(NO_REV_AVAIL, isCritical, der(DERNull.INSTANCE)).issue();

    assertThat(under(fetching(OCSP, CRL)).authenticate(brief.chain()))
        .isAuthenticated()
        .doesNotHaveMetadata("pki_revocation");
    ca.revoke(brief);
    assertThat(under(files(ca.crl())).authenticate(brief.chain())).isRejectedFor(REVOKED);
  }

  @Test
  void noRevAvailOnACaOrBesideAnAddressMakesTheCertificateInvalid() {
    byte[] value = der(DERNull.INSTANCE);
    String url = "http://pki.example.com/";

    for (TestCertificate each :
        List.of(
            ca.client("CN=a")
                .extension(NO_REV_AVAIL, false, value)
                .crlDistributionPoint(url)
                .issue(),
            ca.client("CN=b").extension(NO_REV_AVAIL, false, value).ocspResponder(url).issue(),
            ca.intermediate("CN=Sub")
                .extension(NO_REV_AVAIL, false, value)
                .issue()
                .issue("CN=c"))) {
      assertThat(ca.authenticator().authenticate(each.chain()))
          .isRejectedFor(Reason.MALFORMED)
          .hasMessageContaining("noRevAvail");
    }
  }

  @Test
  void graceClearsToItsLastSecondAndIsLoggedAndMarked() {
    ca.revoke(bob);
    PkiAuthenticator authenticator = under(files(ca.crl().validFor(HOUR)).grace(DAY));
    clock.advance(HOUR);
    assertThat(authenticator.authenticate(alice.chain())).doesNotHaveMetadata("pki_revocation");

    clock.advance(Duration.ofSeconds(1));
    try (LogCapture log = LogCapture.start()) {
      assertThat(authenticator.authenticate(alice.chain())).hasMetadata("pki_revocation", "stale");
      assertThat(log.text()).contains("revocation.grace", "CN=alice");
    }
    assertThat(authenticator.authenticate(bob.chain())).isRejectedFor(REVOKED);
    clock.set(NOW.plus(HOUR).plus(DAY));
    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();
    clock.advance(Duration.ofSeconds(1));
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOCATION_UNKNOWN);
  }

  @Test
  void userAdmittedWithoutAStatusIsMarked() {
    assertThat(under(fetching(CRL).onUnknown(ALLOW)).authenticate(alice.chain()))
        .hasMetadata("pki_revocation", "unknown");
  }

  @Test
  void scopeIsNamedOnlyWhereTheClientItselfHasAStatus() {
    TestCa issuing = ca.intermediate("CN=Issuing CA").issue();
    List<X509Certificate> chain = issuing.issue("CN=carol").chain();

    assertThat(under(files(issuing.crl())).authenticate(chain))
        .hasMessageContaining("revocation.scope");
    assertThat(under(fetching(CRL)).authenticate(chain).toString())
        .contains("REVOCATION_UNKNOWN")
        .doesNotContain("revocation.scope");
  }

  @Test
  void errorPageAmongTheFilesHoldsBackNoOtherCasRevocation() throws IOException {
    TestCa other = TestCa.root("CN=Other Root", clock).issue();
    TestCertificate carol = other.issue("CN=carol");
    ca.crl().write(folder.resolve("a.crl"));
    other.crl().write(folder.resolve("b.crl"));
    PkiAuthenticator authenticator =
        under(
            RevocationChecker.builder().crls(folder),
            ca.realm("test").certificateAuthorities(other.chain()));
    assertThat(authenticator.authenticate(bob.chain())).isAuthenticated();

    Files.writeString(folder.resolve("b.crl"), "<html>502</html>");
    ca.revoke(bob);
    ca.crl().write(folder.resolve("a.crl"));

    assertThat(authenticator.reload().toString()).contains("b.crl");
    assertThat(authenticator.authenticate(bob.chain())).isRejectedFor(REVOKED);
    assertThat(authenticator.authenticate(carol.chain())).isAuthenticated();

    Files.delete(folder.resolve("a.crl"));
    assertThat(authenticator.reload().toString()).contains("b.crl");
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOCATION_UNKNOWN);
  }

  @Test
  void fileThatIsReplacedByADamagedOneOfAnotherNameStaysInForce() throws IOException {
    ca.revoke(bob);
    Path first = ca.crl().write(folder.resolve("monday.crl"));
    PkiAuthenticator authenticator =
        under(RevocationChecker.builder().crls(folder).onUnknown(ALLOW));

    Files.delete(first);
    Files.writeString(folder.resolve("tuesday.crl"), "<html>502</html>");
    authenticator.reload();

    assertThat(authenticator.authenticate(bob.chain())).isRejectedFor(REVOKED);
  }

  @Test
  void reloadKeepsWhatItReadFromAnUnchangedFile() {
    ca.crl().write(folder.resolve("a.crl"));
    CrlFiles files = CrlFiles.load(List.of(folder), false, new Problems()).orElseThrow();
    Target target =
        new Target(
            Stream.of(alice.certificate(), ca.certificate()).map(RealCasTest::parsed).toList());
    Crl before = files.candidatesFor(target).get(0);

    ca.crl().write(folder.resolve("b.crl"));
    files.reloadable().reload();

    assertThat(files.candidatesFor(target)).hasSize(2).first().isSameAs(before);
  }

  private static ParsedCertificate parsed(X509Certificate certificate) {
    try {
      return ParsedCertificate.of(certificate);
    } catch (FaultException e) {
      throw new AssertionError(e);
    }
  }
}
