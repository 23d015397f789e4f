package dev.certrealm.internal.path;

import static dev.certrealm.Chains.sent;
import static dev.certrealm.Der.NAME_CONSTRAINTS;
import static dev.certrealm.Der.PRIVATE_OID;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Der;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.math.BigInteger;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.x509.GeneralName;
import org.junit.jupiter.api.Test;

class LimitsTest {
  private static final int MOST_BYTES = 64 * 1024;

  private final TestClock clock = TestClock.create();
  private final TestCa root = TestCa.create(clock);

  @Test
  void sixteenCertificatesPassAndSeventeenDoNot() {
    TestCertificate alice = below(root, 15).issue("CN=alice");
    List<X509Certificate> oneMore = new ArrayList<>(alice.chain());
    oneMore.add(root.certificate());

    assertThat(alice.chain()).hasSize(16);
    assertThat(root.authenticator().authenticate(alice.chain())).isAuthenticated();
    assertThat(root.authenticator().authenticate(oneMore))
        .isRejectedFor(Reason.LIMIT_EXCEEDED)
        .hasMessageContaining("17 certificates, over the limit of 16");
  }

  @Test
  void hugeListIsRefusedWithoutBeingRead() {
    assertThat(
            root.authenticator()
                .authenticate(Collections.nCopies(Integer.MAX_VALUE, root.certificate())))
        .isRejectedFor(Reason.LIMIT_EXCEEDED);
  }

  @Test
  void certificateOf64KibPassesAndOneByteMoreDoesNotEvenAsAHint() throws Exception {
    // An Ed25519 signature has a fixed length, which an ECDSA one has not.
    TestCa ca = TestCa.root("CN=Root", clock).keyType(KeyType.ED25519).issue();
    X509Certificate tooLarge = ofSize(ca, MOST_BYTES + 1);

    assertThat(ca.authenticator().authenticate(List.of(ofSize(ca, MOST_BYTES)))).isAuthenticated();
    assertThat(ca.authenticator().authenticate(List.of(tooLarge)))
        .isRejectedFor(Reason.LIMIT_EXCEEDED)
        .hasMessageContaining("65537 bytes, over the limit of 64 KiB");
    assertThat(ca.authenticator().authenticate(List.of(ca.issue("CN=bob").certificate(), tooLarge)))
        .isRejectedFor(Reason.LIMIT_EXCEEDED)
        .hasMessageContaining("certificate 2 of the chain");
  }

  @Test
  void searchThroughAHundredIssuersPassesAndOneMoreDoesNot() {
    TestCa hundredth = below(root, 99);
    TestCa oneMore = hundredth.intermediate("CN=One More").issue();
    PkiAuthenticator authenticator =
        root.authenticator(root.realm("deep").intermediates(oneMore.chain()));

    assertThat(authenticator.authenticate(sent(hundredth.issue("CN=alice")))).isAuthenticated();
    assertThat(authenticator.authenticate(sent(oneMore.issue("CN=bob"))))
        .isRejectedFor(Reason.LIMIT_EXCEEDED)
        .hasMessageContaining("'CN=bob'")
        .hasMessageContaining("100 candidate issuers");
  }

  @Test
  void anchorsOfOtherNamesCostNothing() {
    List<X509Certificate> bundle =
        IntStream.range(0, 120)
            .mapToObj(
                i ->
                    TestCa.root("CN=Other " + i, clock)
                        .keyPair(root.keyPair())
                        .issue()
                        .certificate())
            .toList();

    assertThat(
            root.authenticator(root.realm("many").certificateAuthorities(bundle))
                .authenticate(root.issue("CN=alice").chain()))
        .isAuthenticated();
  }

  @Test
  void meshOfCasThatAllSignEachOtherSpendsOneRealmsBudgetAndNotTheNexts() {
    List<TestCa> keys =
        Stream.generate(() -> TestCa.root("CN=Mesh", clock).issue()).limit(4).toList();
    TestCertificate alice = keys.get(0).issue("CN=alice");
    List<X509Certificate> chain = new ArrayList<>(alice.chain());
    for (TestCa issuer : keys) {
      keys.stream()
          .filter(other -> !other.equals(issuer))
          .forEach(other -> chain.add(issuer.crossSign(other).issue().certificate()));
    }

    assertThat(root.authenticator().authenticate(chain))
        .isRejectedFor(Reason.LIMIT_EXCEEDED)
        .hasMessageContaining("100 candidate issuers");
    assertThat(
            root.authenticator(root.realm("first"), keys.get(0).realm("mesh")).authenticate(chain))
        .hasRealm("mesh");
  }

  @Test
  void quarterOfAMillionNameComparisonsPassAndOneMoreDoesNot() {
    List<GeneralName> subtrees =
        new ArrayList<>(List.of(new GeneralName(GeneralName.rfc822Name, "example.com")));
    IntStream.range(0, 500).forEach(i -> subtrees.add(Der.dns("host" + i + ".example.com")));
    TestCa ca =
        TestCa.root("CN=Root", clock)
            .extension(NAME_CONSTRAINTS, true, Der.permitting(subtrees.toArray(GeneralName[]::new)))
            .issue();
    CertificateBuilder<TestCertificate> alice = ca.client("CN=alice");
    IntStream.range(0, 500).forEach(i -> alice.dnsName("host" + i + ".example.com"));

    assertThat(ca.authenticator().authenticate(alice.issue().chain())).isAuthenticated();
    assertThat(ca.authenticator().authenticate(alice.email("alice@example.com").issue().chain()))
        .isRejectedFor(Reason.LIMIT_EXCEEDED)
        .hasMessageContaining("250,000 name-constraint comparisons");
  }

  private static TestCa below(TestCa top, int levels) {
    TestCa ca = top;
    for (int level = 1; level <= levels; level++) {
      ca = ca.intermediate("CN=Level " + level).issue();
    }
    return ca;
  }

  private static X509Certificate ofSize(TestCa ca, int bytes) throws CertificateException {
    int guess = 60_000;
    return padded(ca, guess + bytes - padded(ca, guess).getEncoded().length);
  }

  private static X509Certificate padded(TestCa ca, int padding) {
    return ca.client("CN=alice")
        .serialNumber(BigInteger.ONE)
        .extension(PRIVATE_OID, false, Der.of(new DEROctetString(new byte[padding])))
        .issue()
        .certificate();
  }
}
