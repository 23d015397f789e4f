package dev.certrealm.testing;

import static dev.certrealm.Der.ALTERNATIVE_NAMES;
import static dev.certrealm.Der.AUTHORITY_KEY_ID;
import static dev.certrealm.Der.BASIC_CONSTRAINTS;
import static dev.certrealm.Der.SUBJECT_KEY_ID;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.certrealm.Der;
import dev.certrealm.PkiRealm;
import dev.certrealm.support.Program;
import java.math.BigInteger;
import java.nio.file.Path;
import java.security.PublicKey;
import java.security.cert.X509Certificate;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.DERBMPString;
import org.bouncycastle.asn1.x500.RDN;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CertificateBuilderTest {
  private static final Instant NOW = Instant.parse("2001-02-03T04:05:06Z");
  private static final Duration YEAR = Duration.ofDays(365);

  private final TestClock clock = TestClock.at(NOW);
  private final TestCa ca = TestCa.create(clock);
  private final CertificateBuilder<TestCertificate> alice = ca.client("CN=alice");

  @Test
  void clientByDefaultIsNoCaAndSignsForClientAuthForAYear() throws Exception {
    X509Certificate certificate = alice.issue().certificate();

    assertThat(certificate.getBasicConstraints()).isEqualTo(-1);
    assertThat(certificate.getKeyUsage()).startsWith(true).containsOnlyOnce(true);
    assertThat(certificate.getExtendedKeyUsage())
        .containsExactly(KeyPurposeId.id_kp_clientAuth.getId());
    assertThat(sizeOf(certificate.getPublicKey())).isEqualTo("EC 256");
    assertThat(datesOf(certificate)).containsExactly(NOW.minusSeconds(3600), NOW.plus(YEAR));
  }

  @Test
  void caByDefaultReachesTwentyYearsEitherWayWithAnyPathLength() {
    assertThat(ca.certificate().getBasicConstraints()).isEqualTo(Integer.MAX_VALUE);
    assertThat(datesOf(ca.certificate()))
        .containsExactly(NOW.minus(YEAR.multipliedBy(20)), NOW.plus(YEAR.multipliedBy(20)));
  }

  @Test
  void datesGoByTheClockAsItStandsWhenTheBuilderStarts() {
    clock.advance(YEAR);
    Instant now = clock.instant();
    Duration day = Duration.ofDays(1);

    assertThat(datesOf(ca.client("CN=a").expired().issue().certificate())).endsWith(now.minus(day));
    assertThat(datesOf(ca.client("CN=a").notYetValid().issue().certificate()))
        .startsWith(now.plus(day));
    assertThat(datesOf(ca.client("CN=a").validFor(day).issue().certificate()))
        .endsWith(now.plus(day));
    assertThat(datesOf(alice.validFor(day).issue().certificate())).endsWith(NOW.plus(day));
  }

  @Test
  void exactDatesAreKept() {
    Instant last = Instant.parse("9999-12-31T23:59:59Z");

    assertThat(datesOf(alice.validity(Instant.EPOCH, last).issue().certificate()))
        .containsExactly(Instant.EPOCH, last);
  }

  @ParameterizedTest
  @CsvSource({
    "EC_P256, EC 256",
    "EC_P384, EC 384",
    "ED25519, EdDSA",
    "RSA_1024, RSA 1024",
    "RSA_2048, RSA 2048"
  })
  void eachKeyTypeServesACaAndAClient(KeyType type, String expected) {
    TestCa typed = TestCa.root("CN=Root", clock).keyType(type).issue();
    TestCertificate client = typed.client("CN=alice").keyPair(typed.keyPair()).issue();
    PkiRealm.Builder realm = typed.realm("test").allowLegacyAlgorithms(type == KeyType.RSA_1024);

    assertThat(sizeOf(client.certificate().getPublicKey())).isEqualTo(expected);
    assertThat(typed.authenticator(realm).authenticate(client.chain())).isAuthenticatedAs("alice");
  }

  /** The tests' JVM has no optimising compiler, and takes ten times as long to find the primes. */
  @Test
  void largestRsaKeyServesACaAndAClient(@TempDir Path folder) throws Exception {
    Program.output(
        folder,
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-cp",
        System.getProperty("java.class.path"),
        LargestRsaKey.class.getName());
  }

  @ParameterizedTest
  @CsvSource({"ML_DSA_44, 17", "ML_DSA_65, 18", "ML_DSA_87, 19"})
  void mlDsaKeyServesACaAndAClient(KeyType type, int arc) {
    String oid = "2.16.840.1.101.3.4.3." + arc;
    TestCa typed = TestCa.root("CN=Root", clock).keyType(type).issue();
    TestCertificate client = typed.client("CN=alice").keyType(type).issue();
    byte[] key = client.certificate().getPublicKey().getEncoded();

    assertThat(SubjectPublicKeyInfo.getInstance(key).getAlgorithm().getAlgorithm().getId())
        .isEqualTo(oid);
    assertThat(client.certificate().getSigAlgOID()).isEqualTo(oid);
    assertThat(typed.authenticator().authenticate(client.chain())).isAuthenticatedAs("alice");
  }

  @Test
  void alternativeNamesKeepTheirKindAndOrder() throws Exception {
    alice
        .uri("spiffe://example.com/a")
        .dnsName("a.example.com")
        .email("a@example.com")
        .ipAddress("192.0.2.1")
        .upn("a@corp.example");

    List<List<?>> names = List.copyOf(alice.issue().certificate().getSubjectAlternativeNames());

    assertThat(names)
        .hasSize(5)
        .startsWith(
            List.of(GeneralName.uniformResourceIdentifier, "spiffe://example.com/a"),
            List.of(GeneralName.dNSName, "a.example.com"),
            List.of(GeneralName.rfc822Name, "a@example.com"),
            List.of(GeneralName.iPAddress, "192.0.2.1"));
    assertThat(names.get(4).get(0)).isEqualTo(GeneralName.otherName);
  }

  @Test
  void alternativeNamesAreCriticalOnlyWithAnEmptySubject() {
    assertThat(
            ca.client("").dnsName("a.example.com").issue().certificate().getCriticalExtensionOIDs())
        .contains(ALTERNATIVE_NAMES);
    assertThat(alice.dnsName("a.example.com").issue().certificate().getNonCriticalExtensionOIDs())
        .contains(ALTERNATIVE_NAMES);
  }

  @ParameterizedTest
  @CsvSource({
    "digitalSignature, 0",
    "nonRepudiation, 1",
    "keyEncipherment, 2",
    "dataEncipherment, 3",
    "keyAgreement, 4",
    "keyCertSign, 5",
    "cRLSign, 6",
    "encipherOnly, 7",
    "decipherOnly, 8"
  })
  void keyUsageReplacesTheDefaultWithItsOwnBit(String usage, int bit) {
    boolean[] expected = new boolean[9];
    expected[bit] = true;

    assertThat(alice.keyUsage(usage).issue().certificate().getKeyUsage()).containsExactly(expected);
  }

  @Test
  void extensionsCanBeLeftOut() {
    X509Certificate certificate =
        alice.keyUsage().extendedKeyUsage().withoutExtension(SUBJECT_KEY_ID).issue().certificate();

    assertThat(certificate.getCriticalExtensionOIDs()).containsExactly(BASIC_CONSTRAINTS);
    assertThat(certificate.getNonCriticalExtensionOIDs()).containsExactly(AUTHORITY_KEY_ID);
  }

  @Test
  void rawExtensionIsCopiedAndReplacesTheKitsOwn() {
    byte[] value = {4, 1, 7};
    alice.extension(SUBJECT_KEY_ID, true, value);
    value[2] = 0;

    X509Certificate certificate = alice.issue().certificate();

    assertThat(certificate.getExtensionValue(SUBJECT_KEY_ID)).containsExactly(4, 3, 4, 1, 7);
    assertThat(certificate.getCriticalExtensionOIDs()).contains(SUBJECT_KEY_ID);
  }

  @Test
  void versionSerialNumberAndSignatureAlgorithmAreAsAsked() {
    X509Certificate certificate =
        alice
            .version1()
            .serialNumber(BigInteger.TEN)
            .signatureAlgorithm("SHA512withECDSA")
            .issue()
            .certificate();

    assertThat(certificate.getVersion()).isEqualTo(1);
    assertThat(certificate.getSerialNumber()).isEqualTo(BigInteger.TEN);
    assertThat(certificate.getSigAlgName()).isEqualTo("SHA512withECDSA");
  }

  @Test
  void subjectMadeFromDerKeepsItsBytes() {
    X500Principal subject = Der.subject(new RDN(BCStyle.CN, new DERBMPString("alice")));

    assertThat(alice.subject(subject).issue().certificate().getSubjectX500Principal().getEncoded())
        .isEqualTo(subject.getEncoded());
  }

  @Test
  void eachIssueHasANewKeyAndSerialNumber() {
    X509Certificate one = alice.issue().certificate();
    X509Certificate another = alice.issue().certificate();

    assertThat(one.getPublicKey()).isNotEqualTo(another.getPublicKey());
    assertThat(one.getSerialNumber()).isNotEqualTo(another.getSerialNumber());
  }

  @Test
  void mistakeShowsTheBadValueAndWhatWouldDo() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ca.issue("bob"))
        .withMessageContainingAll("'bob'", "CN=alice");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> alice.keyUsage("sign"))
        .withMessageContainingAll("'sign'", "digitalSignature");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> alice.extendedKeyUsage("web"))
        .withMessageContainingAll("'web'", "clientAuth");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> alice.dnsName("zoë.example"))
        .withMessageContainingAll("'zoë.example'", "ASCII");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> alice.signatureAlgorithm("SHA256withRSA").issue())
        .withMessageContaining("cannot issue 'CN=alice'");
  }

  private static List<Instant> datesOf(X509Certificate certificate) {
    return List.of(certificate.getNotBefore().toInstant(), certificate.getNotAfter().toInstant());
  }

  private static String sizeOf(PublicKey key) {
    if (key instanceof RSAPublicKey rsa) {
      return "RSA " + rsa.getModulus().bitLength();
    }
    // Newer JDKs name an Edwards key for its curve.
    return key instanceof ECPublicKey ec
        ? "EC " + ec.getParams().getOrder().bitLength()
        : key.getAlgorithm().replace("Ed25519", "EdDSA");
  }

  /** Fails as a program where the test of each key type would. */
  public static final class LargestRsaKey {
    private LargestRsaKey() {}

    public static void main(String[] arguments) {
      new CertificateBuilderTest().eachKeyTypeServesACaAndAClient(KeyType.RSA_4096, "RSA 4096");
    }
  }
}
