package dev.certrealm.tls;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A path that passes our rules but not the JDK's check leaves the peer's other paths a turn. */
class OtherPathTest {
  // Our rules accept it, and TLS has no signature scheme for it.
  private static final String SHA3 = "SHA3-256withECDSA";
  private static final Duration LONGER = Duration.ofHours(2);

  private final Pki pki = new Pki();
  private final TestCa policyCa = pki.ca.intermediate("CN=Policy CA").issue();
  private final TestCa issuer =
      policyCa.intermediate("CN=Issuer").validFor(Duration.ofHours(1)).issue();
  // The search tries a cross-certificate first, as it lasts longer than the issuer's own.
  private final TestCa withSha3 =
      pki.otherCa.crossSign(issuer).validFor(LONGER).signatureAlgorithm(SHA3).issue();
  private final TestCertificate bob = issuer.issue("CN=bob");

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneMoreAnchorLocksNoClientOut(boolean isPolicyCaListed) throws Exception {
    TestCa anchor = isPolicyCaListed ? policyCa : pki.ca;
    List<X509Certificate> sent = sending(bob, withSha3, issuer, policyCa);

    assertThat(refusalOf(bob, sent, anchor)).isNull();
    assertThat(refusalOf(bob, sent, anchor, pki.otherCa)).isNull();
    assertThat(refusalOf(bob, sent, pki.otherCa)).hasMessageContaining("disabledAlgorithms");
  }

  @Test
  void oneMoreAnchorLocksNoServerOut() throws Exception {
    TestCertificate own = issuer.server().issue();
    TestCa withCps =
        pki.otherCa
            .crossSign(issuer)
            .validFor(LONGER)
            .extension("2.5.29.32", true, Quirk.policyWithCps())
            .issue();
    SSLContext server = InsistentClient.sending(own, sending(own, withCps, issuer, policyCa));

    assertThat(Loopback.connect(trusting(pki.ca, pki.otherCa), server).succeeded()).isTrue();
    assertThat(Loopback.connect(trusting(pki.otherCa), server).client().failure())
        .hasMessageContaining("policy qualifiers");
  }

  @Test
  void refusalForThePolicyIsReportedBeforeAnotherPathsFault() throws Exception {
    TestCa forMail = pki.ca.crossSign(issuer).extendedKeyUsage("emailProtection").issue();

    assertThat(refusalOf(bob, sending(bob, withSha3, forMail), pki.ca, pki.otherCa))
        .hasMessageContainingAll("the JDK's check says", "disabledAlgorithms");
  }

  @Test
  void clientIsRefusedWhereThePolicyForbidsEveryPath() throws Exception {
    TestCertificate carol = issuer.client("CN=carol").signatureAlgorithm(SHA3).issue();
    List<X509Certificate> sent = sending(carol, withSha3, issuer, policyCa);

    assertThat(refusalOf(carol, sent, issuer, policyCa, pki.ca, pki.otherCa))
        .hasMessageContaining("disabledAlgorithms");
  }

  private @Nullable IOException refusalOf(
      TestCertificate client, List<X509Certificate> sent, TestCa... anchors) throws Exception {
    TlsConfig server =
        pki.presenting(pki.server)
            .certificateAuthorities(Stream.of(anchors).map(TestCa::certificate).toList())
            .clientAuthentication(ClientAuthentication.REQUIRED)
            .build();
    return Loopback.connect(InsistentClient.sending(client, sent), server.sslContext())
        .server()
        .failure();
  }

  private SSLContext trusting(TestCa... anchors) {
    return pki.blank()
        .certificateAuthorities(Stream.of(anchors).map(TestCa::certificate).toList())
        .build()
        .sslContext();
  }

  private static List<X509Certificate> sending(TestCertificate own, TestCa... cas) {
    return Stream.concat(Stream.of(own.certificate()), Stream.of(cas).map(TestCa::certificate))
        .toList();
  }
}
