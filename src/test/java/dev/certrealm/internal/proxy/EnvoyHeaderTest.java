package dev.certrealm.internal.proxy;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.Sha256;
import dev.certrealm.support.Pem;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.TestCertificate;
import java.security.cert.X509Certificate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EnvoyHeaderTest {
  private static final ProxyRig RIG = new ProxyRig();
  private static final String ALICE = element(RIG.alice);
  private static final String GATEWAY = element(RIG.root.issue("CN=gateway"));

  @Test
  void nearestHopIsTheDefaultAndTheSettingCountsOutwards() {
    assertThat(send(1, ALICE + "," + GATEWAY)).isAuthenticatedAs("gateway");
    assertThat(send(2, ALICE + "," + GATEWAY)).isAuthenticatedAs("alice");
    assertThat(send(2, GATEWAY + ", " + ALICE + ", " + GATEWAY)).isAuthenticatedAs("alice");
  }

  @Test
  void missingHopIsNoCertificateAndNeverTheGateway() {
    assertThat(send(2, GATEWAY))
        .isRejectedFor(Reason.NO_CERTIFICATE)
        .hasMessageContaining("proxy.envoy_hop");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "By=spiffe://a/b;Hash=00;Subject=\"\";URI=spiffe://a/gateway",
        "By=a://b",
        "Cert=\"\""
      })
  void hopWithoutItsCertificateIsRefusedButMayBePassed(String sidecar) {
    assertThat(send(1, ALICE + "," + sidecar))
        .isRejectedFor(Reason.MALFORMED)
        .hasMessageContaining("set_current_client_cert_details");
    assertThat(send(2, ALICE + "," + sidecar)).isAuthenticatedAs("alice");
  }

  @Test
  void keysIgnoreCaseAndNamesMayRepeat() {
    assertThat(send(1, "by=a://1;BY=a://2;cERT=" + quoted(RIG.alice.chain()) + ";URI=;DNS=a;DNS=b"))
        .isAuthenticatedAs("alice");
  }

  @Test
  void chainAloneIsEnough() {
    assertThat(send(1, "Chain=" + quoted(RIG.bob.chain()))).isAuthenticatedAs("bob");
  }

  @Test
  void separatorsInsideQuotesAreText() {
    String subject = ";Subject=\"CN=x\\\"," + GATEWAY.replace("\"", "\\\"") + ";O=\\\\\"";

    assertThat(send(1, ALICE + subject)).isAuthenticatedAs("alice");
    assertThat(send(2, ALICE + subject)).isRejectedFor(Reason.NO_CERTIFICATE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ";Subject=\"open",
        ";Subject=\"open\\",
        ";Subject=\"a\"b",
        ";URI=a\"b",
        ";",
        ",",
        ";bare",
        ";=x"
      })
  void brokenSyntaxIsMalformed(String tail) {
    assertThat(send(1, ALICE + tail)).isRejectedFor(Reason.MALFORMED);
  }

  @Test
  void partsOfOneHopMustAgree() {
    String alice = quoted(RIG.alice.chain());
    String bob = quoted(RIG.bob.chain());

    assertThat(send(1, "Cert=" + alice + ";Cert=" + alice)).hasMessageContaining("two values");
    assertThat(send(1, "Chain=" + bob + ";chain=" + bob)).hasMessageContaining("two values");
    assertThat(send(1, "Cert=" + alice + ";Chain=" + bob))
        .hasMessageContaining("not the first of its Chain");
    assertThat(send(1, "Hash=00;Cert=" + alice)).hasMessageContaining("its Hash");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ",Cert=",
        ", cert=",
        ",Chain=",
        ",By=x;Cert=",
        ",Cert =",
        ",Cert\t=",
        ",\u001cCert=",
        ";Chain="
      })
  void unquotedNameThatImitatesAHopLogsNobodyIn(String imitation) {
    String name = "spiffe://example/x" + imitation + quoted(RIG.alice.chain());
    TestCertificate mallory = RIG.root.client("CN=mallory").uri(name).issue();

    assertThat(send(1, element(mallory) + ";URI=" + name)).isRejectedFor(Reason.MALFORMED);
  }

  @Test
  void unquotedNameDoesNotTurnABadCertificateIntoNone() {
    String name = "spiffe://example/x,a=b";
    TestCertificate expired = RIG.root.client("CN=old").uri(name).expired().issue();

    assertThat(send(1, element(expired) + ";URI=" + name)).isRejectedFor(Reason.EXPIRED);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "tag:microsoft.com,2022-09-14:sid:S-1-5-21-1-2-3-1104",
        "sip:carol@example.com;transport=tls;lr",
        "ldap:///CN=carol,OU=Staff,DC=example",
        "urn:a,",
        "urn:a;",
        "urn:a,uri=b;subject=c"
      })
  void separatorsInANameRefuseNobodyAndAddNoHop(String name) {
    String carol =
        "By="
            + name
            + ";"
            + element(RIG.root.client("CN=carol").uri(name).issue())
            + ";Subject=\"CN=carol\";URI="
            + name;

    assertThat(send(1, carol)).isAuthenticatedAs("carol");
    assertThat(send(1, carol + ";DNS=carol.example")).isAuthenticatedAs("carol");
    assertThat(send(2, carol)).isRejectedFor(Reason.NO_CERTIFICATE);
    assertThat(send(2, carol + "," + GATEWAY)).isAuthenticatedAs("carol");
    assertThat(send(1, carol + "," + GATEWAY)).isAuthenticatedAs("gateway");
  }

  @ParameterizedTest
  @ValueSource(strings = {"URI", "DNS"})
  void nameThatIsAWholeHopWithoutQuotesLogsNobodyIn(String key) {
    String name = "a:b," + ALICE.replace("\"", "");
    var builder = RIG.root.client("CN=mallory");
    TestCertificate mallory =
        (key.equals("URI") ? builder.uri(name) : builder.dnsName(name)).issue();
    String header = element(mallory) + ";" + key + "=" + name;

    for (AuthenticationResult result : List.of(send(1, header), send(2, header + "," + GATEWAY))) {
      assertThat(result)
          .isRejectedFor(Reason.MALFORMED)
          .hasMessageContaining("reads as part of the header");
    }
  }

  @Test
  void hopAfterNamesWhoseCertificateIsNotShownIsRefused() {
    String hashOnly = "Hash=" + Sha256.hex(Pem.der(RIG.bob.certificate())) + ";URI=a:b";

    assertThat(send(1, hashOnly + "," + ALICE))
        .isRejectedFor(Reason.MALFORMED)
        .hasMessageContaining("set_current_client_cert_details");
    // The name brings a harmless certificate, to be checked in place of its own.
    assertThat(send(1, hashOnly + ";" + "Cert=" + quoted(RIG.alice.chain()) + "," + ALICE))
        .isRejectedFor(Reason.MALFORMED)
        .hasMessageContaining("its Hash");
  }

  @Test
  void nameCannotCloseAQuoteThatTheClientsOwnHeaderOpened() {
    String own = ALICE + ";Subject=\"";
    String appended = "Hash=" + "0".repeat(64) + ";URI=a:b\"";

    assertThat(send(1, own + "," + appended))
        .isRejectedFor(Reason.MALFORMED)
        .hasMessageContaining("a hop stands inside quotes");
  }

  @ParameterizedTest
  @CsvSource({"URI, true", "DNS, true", "URI, false", "DNS, false"})
  void nameThatStartsWithAQuoteLogsNobodyIn(String key, boolean hasCertificate) {
    String name = "\"x\",Cert=" + quoted(RIG.alice.chain());
    CertificateBuilder<TestCertificate> mallory = RIG.root.client("CN=mallory");
    String own =
        hasCertificate
            ? element((key.equals("URI") ? mallory.uri(name) : mallory.dnsName(name)).issue())
            : "Hash=00";

    assertThat(send(1, own + ";" + key + "=" + name)).isRejectedFor(Reason.MALFORMED);
  }

  @Test
  void sidecarsWithoutCertificatesMayStandAfterTheClient() {
    String sidecar = ",By=spiffe://a/b;Hash=00;Subject=\"\";URI=spiffe://a/gateway";

    assertThat(send(3, ALICE + ";URI=" + sidecar + sidecar)).isAuthenticatedAs("alice");
  }

  private static AuthenticationResult send(int hop, String value) {
    return RIG.send(
        ProxyRig.proxy(ProxyFormat.ENVOY).envoyHop(hop), "x-forwarded-client-cert", value);
  }

  private static String element(TestCertificate client) {
    return "By=spiffe://example/service;Hash=%s;Cert=%s"
        .formatted(Sha256.hex(Pem.der(client.certificate())), quoted(client.chain()));
  }

  private static String quoted(List<X509Certificate> chain) {
    String pem = Pem.of(chain.toArray(X509Certificate[]::new));
    return '"' + java.net.URLEncoder.encode(pem, UTF_8).replace("+", "%20") + '"';
  }
}
