package dev.certrealm.internal.proxy;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.delegation.TrustedProxy;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.support.Pem;
import dev.certrealm.testing.ProxyHeaders;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForwardedHeadersTest {
  private static final int LIMIT = 256 * 1024;
  private static final ProxyRig RIG = new ProxyRig();
  private static final X509Certificate ALICE = RIG.alice.certificate();
  private static final X509Certificate BOB = RIG.bob.certificate();
  private static final X509Certificate ISSUING = RIG.issuing.certificate();

  @ParameterizedTest
  @EnumSource
  void kitsHeaderLogsIn(ProxyFormat format) {
    assertThat(RIG.send(ProxyRig.proxy(format), ProxyHeaders.of(format, RIG.alice.chain())))
        .isAuthenticatedAs("alice");
  }

  /** Written apart from the kit, so that a mistake that it shares with the reader shows. */
  static Stream<Arguments> asProductsWriteThem() {
    String pem = Pem.of(ALICE);
    String escaped = java.net.URLEncoder.encode(pem, UTF_8).replace("+", "%20");
    String base64 = base64(ALICE);
    return Stream.of(
        arguments(ProxyFormat.NGINX, "ssl-client-cert", escaped),
        arguments(ProxyFormat.NGINX, "ssl-client-cert", pem.replace("\n", "\n\t")),
        arguments(ProxyFormat.APACHE, "ssl-client-cert", pem.replace('\n', ' ')),
        arguments(
            ProxyFormat.APACHE, "ssl-client-cert", pem.replace(" ", "%20").replace("\n", "%0a")),
        arguments(ProxyFormat.HAPROXY, "ssl-client-cert", base64),
        arguments(ProxyFormat.CADDY, "ssl-client-cert", base64),
        arguments(
            ProxyFormat.ENVOY, "x-forwarded-client-cert", "By=a://b;Cert=\"" + escaped + "\";URI="),
        arguments(ProxyFormat.TRAEFIK, "X-Forwarded-Tls-Client-Cert", base64),
        arguments(
            ProxyFormat.TRAEFIK,
            "X-Forwarded-Tls-Client-Cert",
            java.net.URLEncoder.encode(base64 + "," + base64(ISSUING), UTF_8)),
        arguments(
            ProxyFormat.AWS_ALB,
            "X-Amzn-Mtls-Clientcert",
            pem.replace(" ", "%20").replace("\n", "%0A")),
        arguments(ProxyFormat.AWS_ALB, "X-Amzn-Mtls-Clientcert", escaped),
        arguments(ProxyFormat.AZURE, "X-ARR-ClientCert", base64),
        arguments(ProxyFormat.AZURE, "X-ARR-ClientCert", escaped),
        arguments(ProxyFormat.AZURE, "X-ARR-ClientCert", escaped.replace("-", "%2D")),
        arguments(ProxyFormat.RFC9440, "Client-Cert", ":" + base64 + ":"));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("asProductsWriteThem")
  void productsOwnSpellingLogsIn(ProxyFormat format, String header, String value) {
    assertThat(RIG.send(ProxyRig.proxy(format), header, value)).isAuthenticatedAs("alice");
  }

  @ParameterizedTest
  @EnumSource
  void forwardedChainBuildsThePath(ProxyFormat format) {
    TrustedProxy.Builder proxy = ProxyRig.proxy(format).header("cert");
    if (format != ProxyFormat.ENVOY) {
      proxy.chainHeader("cas");
    }
    TestCertificate carol = RIG.issuing.intermediate("CN=Lower CA").issue().issue("CN=carol");

    assertThat(RIG.send(proxy, ProxyHeaders.of(format, carol.chain(), "cert", "cas")))
        .isAuthenticatedAs("carol");
    assertThat(RIG.send(proxy, ProxyHeaders.of(format, carol.chain().subList(0, 1), "cert", "cas")))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER);
  }

  @ParameterizedTest
  @EnumSource
  void forwardedCertificateIsValidated(ProxyFormat format) {
    TestCertificate expired = RIG.root.client("CN=old").expired().issue();

    assertThat(RIG.send(format, ProxyRig.valueOf(format, expired.chain())))
        .isRejectedFor(Reason.EXPIRED);
    assertThat(
            RIG.send(format, ProxyRig.valueOf(format, TestCa.create().issue("CN=alice").chain())))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER);
  }

  @ParameterizedTest
  @EnumSource
  void absentOrEmptyHeaderIsNoCertificate(ProxyFormat format) {
    assertThat(RIG.send(ProxyRig.proxy(format)))
        .isRejectedFor(Reason.NO_CERTIFICATE)
        .hasMessageContaining(ForwardedHeaders.defaultHeader(format));
    assertThat(RIG.send(format, "")).isRejectedFor(Reason.NO_CERTIFICATE);
    assertThat(RIG.send(ProxyRig.proxy(format), ProxyHeaders.of(format, List.of())))
        .isRejectedFor(Reason.NO_CERTIFICATE);
  }

  @ParameterizedTest
  @CsvSource({
    "(null), APACHE",
    "::, HAPROXY RFC9440",
    "{http.request.tls.client.certificate_der_base64}, CADDY"
  })
  void signForNoneHoldsOnlyInItsOwnFormats(String sign, String formats) {
    for (ProxyFormat format : ProxyFormat.values()) {
      assertThat(RIG.send(format, sign))
          .as(format.name())
          .isRejectedFor(
              formats.contains(format.name()) ? Reason.NO_CERTIFICATE : Reason.MALFORMED);
    }
  }

  @ParameterizedTest
  @EnumSource
  void damagedHeaderIsMalformed(ProxyFormat format) {
    String good = ProxyRig.valueOf(format, RIG.alice.chain());
    int middle = good.length() / 3;
    for (String damaged :
        List.of(
            "junk",
            "%",
            "%zz",
            "%20",
            "%0A",
            ",",
            "\"",
            "\u00e9",
            good.substring(0, middle),
            good.substring(middle),
            "!" + good,
            good + "!",
            good.substring(0, middle) + "*" + good.substring(middle))) {
      assertThat(RIG.send(format, damaged)).as(damaged).isRejectedFor(Reason.MALFORMED);
    }
  }

  @Test
  void messageNamesTheHeaderAndTheFormat() {
    assertThat(RIG.send(ProxyFormat.NGINX, base64(ALICE)))
        .hasMessageContaining("ssl-client-cert is not in the format nginx")
        .hasMessageContaining("proxy.format");
    assertThat(
            RIG.send(
                ProxyRig.proxy(ProxyFormat.RFC9440),
                "Client-Cert",
                item(BOB),
                "Client-Cert-Chain",
                "junk"))
        .isRejectedFor(Reason.MALFORMED)
        .hasMessageContaining("Client-Cert-Chain is not");
  }

  @ParameterizedTest
  @EnumSource
  void repeatedHeaderIsMalformed(ProxyFormat format) {
    String name = ForwardedHeaders.defaultHeader(format);
    String good = ProxyRig.valueOf(format, RIG.alice.chain());
    for (String second : List.of(good, "")) {
      assertThat(RIG.send(ProxyRig.proxy(format), name, good, name, second))
          .isRejectedFor(Reason.MALFORMED)
          .hasMessageContaining("repeated");
    }
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "ENVOY")
  void copiesThatAServerJoinedAreMalformed(ProxyFormat format) {
    String good = ProxyRig.valueOf(format, RIG.alice.chain());

    assertThat(RIG.send(format, good + ", " + good)).isRejectedFor(Reason.MALFORMED);
  }

  @Test
  void signsForNoneAroundACertificateAreMalformed() {
    String none = ProxyRig.valueOf(ProxyFormat.CADDY, List.of());

    assertThat(RIG.send(ProxyFormat.CADDY, none + "," + base64(ALICE) + "," + none))
        .isRejectedFor(Reason.MALFORMED);
  }

  @Test
  void secondCertificateInAHeaderForOneIsMalformed() {
    byte[] both = org.bouncycastle.util.Arrays.concatenate(Pem.der(ALICE), Pem.der(BOB));
    String joined = Base64.getEncoder().encodeToString(both);

    assertThat(RIG.send(ProxyFormat.NGINX, Pem.of(ALICE, BOB))).isRejectedFor(Reason.MALFORMED);
    assertThat(RIG.send(ProxyFormat.NGINX, Pem.block("CERTIFICATE", both)))
        .isRejectedFor(Reason.MALFORMED);
    assertThat(RIG.send(ProxyFormat.HAPROXY, joined)).isRejectedFor(Reason.MALFORMED);
    assertThat(RIG.send(ProxyFormat.RFC9440, ":" + joined + ":")).isRejectedFor(Reason.MALFORMED);
  }

  @Test
  void damagedFirstCertificateDoesNotPromoteTheSecond() {
    assertThat(RIG.send(ProxyFormat.TRAEFIK, "AAAA," + base64(ALICE)))
        .isRejectedFor(Reason.MALFORMED);
    assertThat(RIG.send(ProxyFormat.TRAEFIK, "," + base64(ALICE))).isRejectedFor(Reason.MALFORMED);
    assertThat(RIG.send(ProxyFormat.AWS_ALB, Pem.block("CERTIFICATE", new byte[0]) + Pem.of(ALICE)))
        .isRejectedFor(Reason.MALFORMED);
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "ENVOY")
  void chainHeaderAloneLogsNobodyIn(ProxyFormat format) {
    assertThat(
            RIG.send(
                ProxyRig.proxy(format).chainHeader("cas"),
                "cas",
                ProxyRig.valueOf(format, RIG.alice.chain())))
        .isRejectedFor(Reason.MALFORMED)
        .hasMessageContaining("without the client's certificate");
  }

  @Test
  void onlyRfc9440sChainHeaderMayRepeat() {
    assertThat(
            RIG.send(
                ProxyRig.proxy(ProxyFormat.RFC9440),
                "Client-Cert",
                item(BOB),
                "Client-Cert-Chain",
                item(ALICE) + ", " + item(ALICE),
                "Client-Cert-Chain",
                item(ISSUING)))
        .isAuthenticatedAs("bob");
    assertThat(
            RIG.send(
                ProxyRig.proxy(ProxyFormat.HAPROXY).chainHeader("cas"),
                "ssl-client-cert",
                base64(BOB),
                "cas",
                base64(ISSUING),
                "cas",
                base64(ISSUING)))
        .isRejectedFor(Reason.MALFORMED)
        .hasMessageContaining("repeated");
  }

  @ParameterizedTest
  @EnumSource(names = {"HAPROXY", "CADDY", "TRAEFIK", "AZURE", "RFC9440"})
  void base64MayHoldWhiteSpace(ProxyFormat format) {
    for (String space : List.of(" ", "\t", "\r\n ")) {
      String folded =
          ProxyRig.valueOf(format, RIG.alice.chain()).replaceAll(".{64}(?=..)", "$0" + space);

      assertThat(RIG.send(format, folded)).isAuthenticatedAs("alice");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {";a", ";a=1; b=?0;c=x/y", ";a=:AAAA:", ";a=\"b, :AAAA:\\\";\""})
  void rfc9440ItemsMayHaveParameters(String parameters) {
    assertThat(
            RIG.send(
                ProxyRig.proxy(ProxyFormat.RFC9440),
                "Client-Cert",
                item(BOB) + parameters,
                "Client-Cert-Chain",
                item(ALICE) + parameters + ", " + item(ISSUING) + parameters))
        .isAuthenticatedAs("bob");
  }

  @ParameterizedTest
  @ValueSource(strings = {";", ";a=", ";=1", ";a=\"open", ";a=1 b", ";a,"})
  void brokenParameterIsMalformed(String parameters) {
    assertThat(RIG.send(ProxyFormat.RFC9440, item(ALICE) + parameters))
        .isRejectedFor(Reason.MALFORMED);
  }

  @Test
  void parametersMayFillTheHeader() {
    String parameters = ";a".repeat(LIMIT / 8) + ";b=\"" + "c\\\"".repeat(LIMIT / 8) + "\"";

    assertThat(RIG.send(ProxyFormat.RFC9440, item(ALICE) + parameters)).isAuthenticatedAs("alice");
  }

  @Test
  void apachesChainHeadersAreNumberedAndDoNotRepeat() {
    TrustedProxy.Builder apache =
        ProxyRig.proxy(ProxyFormat.APACHE).header("cert").chainHeader("ca-");
    String issuing = Pem.of(ISSUING);

    assertThat(
            RIG.send(
                apache,
                "cert",
                Pem.of(BOB),
                "ca-0",
                Pem.of(ALICE),
                "ca-1",
                issuing,
                "ca-2",
                "(null)"))
        .isAuthenticatedAs("bob");
    assertThat(RIG.send(apache, "cert", "(null)", "ca-0", "(null)"))
        .isRejectedFor(Reason.NO_CERTIFICATE);
    assertThat(RIG.send(apache, "cert", Pem.of(BOB), "ca-0", issuing, "ca-0", issuing))
        .isRejectedFor(Reason.MALFORMED);
  }

  @ParameterizedTest
  @EnumSource
  void headerMayReachTheLimitButNotPassIt(ProxyFormat format) {
    String good = ProxyRig.valueOf(format, RIG.alice.chain());
    String atLimit = good + " ".repeat(LIMIT - good.length());

    assertThat(RIG.send(format, atLimit)).isAuthenticatedAs("alice");
    assertThat(RIG.send(format, atLimit + " "))
        .isRejectedFor(Reason.LIMIT_EXCEEDED)
        .hasMessageContaining("256 KiB");
  }

  @Test
  void chainHeaderCountsTowardTheLimitAndIsNamed() {
    TrustedProxy.Builder proxy = ProxyRig.proxy(ProxyFormat.RFC9440);
    String atLimit =
        item(ISSUING) + " ".repeat(LIMIT - item(ISSUING).length() - item(BOB).length());

    assertThat(RIG.send(proxy, "Client-Cert", item(BOB), "Client-Cert-Chain", atLimit))
        .isAuthenticatedAs("bob");
    assertThat(RIG.send(proxy, "Client-Cert", item(BOB), "Client-Cert-Chain", atLimit + " "))
        .isRejectedFor(Reason.LIMIT_EXCEEDED)
        .hasMessageContaining("Client-Cert-Chain");
  }

  @Test
  void sixteenCertificatesPassAndSeventeenDoNot() {
    String sixteen = base64(BOB) + ("," + base64(ISSUING)).repeat(15);

    assertThat(RIG.send(ProxyFormat.TRAEFIK, sixteen)).isAuthenticatedAs("bob");
    assertThat(RIG.send(ProxyFormat.TRAEFIK, sixteen + "," + base64(ISSUING)))
        .isRejectedFor(Reason.LIMIT_EXCEEDED);
  }

  private static String item(X509Certificate certificate) {
    return ":" + base64(certificate) + ":";
  }

  private static String base64(X509Certificate certificate) {
    return Base64.getEncoder().encodeToString(Pem.der(certificate));
  }
}
