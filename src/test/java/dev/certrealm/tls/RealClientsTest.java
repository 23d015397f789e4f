package dev.certrealm.tls;

import static dev.certrealm.tls.Loopback.connect;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.tls.Loopback.Outcome;
import dev.certrealm.tls.Quirk.Client;
import dev.certrealm.tls.Quirk.Shape;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509Certificate;
import java.util.Date;
import java.util.List;
import java.util.Set;
import javax.net.ssl.CertPathTrustManagerParameters;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A client is judged by our rules and not by the JDK's, and a server by both. */
class RealClientsTest {
  private final Pki pki = new Pki();

  @ParameterizedTest
  @EnumSource
  void clientThatTheJdkAloneWouldRefuseGetsIn(Quirk quirk) throws Exception {
    Client client = quirk.issue(pki.ca, Shape.PLAIN);

    for (String protocol : new String[] {"TLSv1.2", "TLSv1.3"}) {
      SSLContext ours =
          Quirk.allowAll(pki.server()).supportedProtocols(protocol).build().sslContext();
      assertThat(connect(sending(client), ours).server().peer())
          .as(protocol)
          .isEqualTo(client.own().certificate());
    }
    assertThat(jdkAdmits(client.chain())).isFalse();
    assertThat(jdkAdmits(pki.alice.chain())).isTrue();
  }

  @ParameterizedTest
  @EnumSource(names = {"EC_P384", "ED25519", "RSA_2048"})
  void itGetsInWhateverKeyItsCaHas(KeyType type) throws Exception {
    Client client =
        Quirk.SERVER_AUTH_ONLY.issue(
            pki.ca, (each, isCa) -> each.keyType(isCa ? type : KeyType.EC_P256));
    SSLContext server = Quirk.allowAll(pki.server()).build().sslContext();

    assertThat(connect(sending(client), server).server().peer())
        .isEqualTo(client.own().certificate());
  }

  @Test
  void clientOutsideAConstraintThatTheJdkCannotReadIsRefused() throws Exception {
    TestCa narrow =
        pki.ca.intermediate("CN=Narrow CA").extension("2.5.29.30", true, Quirk.onlyUpns()).issue();
    TestCertificate eve = narrow.client("CN=eve").upn("eve@elsewhere.test").issue();

    assertThat(refusalOf(eve, Quirk.allowAll(pki.server()))).contains("NAME_CONSTRAINT");
  }

  @ParameterizedTest
  @EnumSource(names = {"SERVER_AUTH_ONLY", "UPN_UNDER_UPN_CONSTRAINT"})
  void hostCheckThatAServerAsksOfItsClientsStillHolds(Quirk quirk) throws Exception {
    Client named = quirk.issue(pki.ca, (each, isCa) -> each.ipAddress("127.0.0.1"));
    Client other = quirk.issue(pki.ca, (each, isCa) -> each.ipAddress("127.0.0.2"));

    try (Loopback server = new Loopback(Quirk.allowAll(pki.server()).build().sslContext())) {
      SSLParameters parameters = server.listener().getSSLParameters();
      parameters.setEndpointIdentificationAlgorithm("HTTPS");
      server.listener().setSSLParameters(parameters);

      assertThat(server.connect(sending(named).getSocketFactory()).server().peer())
          .isEqualTo(named.own().certificate());
      assertThat(server.connect(sending(other).getSocketFactory()).server().failure())
          .hasMessageContaining("Endpoint Identification");
    }
  }

  @Test
  void withoutItsKeyAContextRefusesAndNamesTheKey() throws Exception {
    TestCertificate qualified =
        pki.ca.client("CN=bob").extension(Quirk.QC_STATEMENTS, true, Quirk.NO_STATEMENTS).issue();

    assertThat(refusalOf(pki.server, pki.server().acceptedCriticalExtensions(Quirk.QC_STATEMENTS)))
        .contains("KEY_USAGE", "lacks clientAuth", "extended_key_usage_any_of");
    assertThat(refusalOf(qualified, pki.server().extendedKeyUsageAnyOf("clientAuth", "serverAuth")))
        .contains("CRITICAL_EXTENSION", Quirk.QC_STATEMENTS, "accepted_critical_extensions");
  }

  @Test
  void keysAdmitOnlyWhatTheyList() throws Exception {
    TestCertificate odd =
        pki.ca.client("CN=bob").extension("2.999.2", true, Quirk.NO_STATEMENTS).issue();
    TestCertificate mail = pki.ca.client("CN=bob").extendedKeyUsage("emailProtection").issue();

    assertThat(refusalOf(odd, Quirk.allowAll(pki.server()))).contains("CRITICAL_EXTENSION");
    assertThat(refusalOf(mail, Quirk.allowAll(pki.server()))).contains("KEY_USAGE");
    assertThat(refusalOf(pki.alice, pki.server().extendedKeyUsageAnyOf("serverAuth")))
        .contains("lacks serverAuth");
  }

  @ParameterizedTest
  @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
  void keysChangeNothingForAServer(String protocol) throws Exception {
    SSLContext client =
        pki.client()
            .extendedKeyUsageAnyOf("clientAuth")
            .acceptedCriticalExtensions(Quirk.QC_STATEMENTS)
            .supportedProtocols(protocol)
            .build()
            .sslContext();
    TestCertificate qualified =
        pki.ca.server().extension(Quirk.QC_STATEMENTS, true, Quirk.NO_STATEMENTS).issue();

    assertThat(call(client, pki.server).succeeded()).isTrue();
    assertThat(
            call(client, pki.ca.server().extendedKeyUsage("clientAuth").issue()).client().failure())
        .hasMessageContaining("lacks serverAuth")
        .hasMessageNotContaining("extended_key_usage_any_of");
    assertThat(call(client, qualified).client().failure())
        .hasMessageContaining("CRITICAL_EXTENSION")
        .hasMessageNotContaining("accepted_critical_extensions");
  }

  @ParameterizedTest
  @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
  void serverIsHeldToTheJdksOwnRulesAndToItsHostName(String protocol) throws Exception {
    SSLContext client =
        Quirk.allowAll(pki.client()).supportedProtocols(protocol).build().sslContext();
    TestCertificate withCps =
        pki.ca.server().extension("2.5.29.32", true, Quirk.policyWithCps()).issue();
    TestCertificate elsewhere =
        pki.ca.client("CN=x").extendedKeyUsage("serverAuth").ipAddress("127.0.0.2").issue();

    assertThat(call(client, withCps).client().failure())
        .hasMessageContainingAll("the JDK's check says", "policy qualifiers");
    assertThat(call(client, elsewhere).client().failure())
        .hasMessageContaining("No subject alternative names matching");
  }

  private boolean jdkAdmits(List<X509Certificate> chain) throws GeneralSecurityException {
    PKIXBuilderParameters parameters =
        new PKIXBuilderParameters(Set.of(new TrustAnchor(pki.ca.certificate(), null)), null);
    parameters.setRevocationEnabled(false);
    parameters.setDate(Date.from(pki.clock.instant()));
    TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
    factory.init(new CertPathTrustManagerParameters(parameters));
    try {
      ((X509TrustManager) factory.getTrustManagers()[0])
          .checkClientTrusted(chain.toArray(X509Certificate[]::new), "EC");
      return true;
    } catch (CertificateException | UnsupportedOperationException e) {
      return false;
    }
  }

  private static SSLContext sending(Client client) throws Exception {
    return InsistentClient.sending(client.own(), client.chain());
  }

  private Outcome call(SSLContext client, TestCertificate server) throws Exception {
    return connect(client, pki.ca.sslContext(server));
  }

  private static String refusalOf(TestCertificate client, TlsConfig.Builder server)
      throws Exception {
    return String.valueOf(
        connect(InsistentClient.sending(client), server.build().sslContext()).server().failure());
  }
}
