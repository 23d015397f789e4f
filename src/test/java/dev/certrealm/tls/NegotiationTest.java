package dev.certrealm.tls;

import static dev.certrealm.support.Failures.failureOf;
import static dev.certrealm.support.Failures.onlyProblemOf;
import static dev.certrealm.tls.Loopback.connect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.certrealm.support.LogCapture;
import dev.certrealm.tls.Loopback.Outcome;
import java.security.KeyManagementException;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NegotiationTest {
  private static final String SUITE = "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256";

  private final Pki pki = new Pki();

  @ParameterizedTest
  @CsvSource({"NONE, true, false", "OPTIONAL, true, true", "REQUIRED, false, true"})
  void clientAuthenticationHoldsOnSocketsFromTheContext(
      ClientAuthentication mode, boolean admitsAnonymous, boolean seesAlice) throws Exception {
    SSLContext server = pki.server().clientAuthentication(mode).build().sslContext();

    assertThat(connect(pki.ca.anonymousContext(), server).succeeded()).isEqualTo(admitsAnonymous);
    assertThat(connect(pki.ca.sslContext(pki.alice), server).server().peer())
        .isEqualTo(seesAlice ? pki.alice.certificate() : null);
  }

  @ParameterizedTest
  @CsvSource({"http, NONE", "transport, REQUIRED", "other, OPTIONAL"})
  void nameDecidesTheDefaultClientAuthentication(String name, ClientAuthentication expected) {
    assertThat(TlsConfig.builder(name).build().clientAuthentication()).isEqualTo(expected);
  }

  @Test
  void protocolAndSuiteHoldOnEitherSide() throws Exception {
    SSLContext server =
        pki.server().supportedProtocols("tlsv1.2").cipherSuites(SUITE).build().sslContext();
    SSLContext client =
        pki.client().supportedProtocols("TLSv1.2").cipherSuites(SUITE).build().sslContext();

    for (Outcome outcome :
        List.of(
            connect(pki.ca.anonymousContext(), server), connect(client, pki.ca.serverContext()))) {
      assertThat(outcome.client().session().getProtocol()).isEqualTo("TLSv1.2");
      assertThat(outcome.client().session().getCipherSuite()).isEqualTo(SUITE);
    }
    assertThat(
            connect(pki.client().supportedProtocols("TLSv1.3").build().sslContext(), server)
                .succeeded())
        .isFalse();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void engineKeepsTheSettingsInEitherMode(boolean isClient) {
    TlsConfig tls =
        pki.server()
            .supportedProtocols("TLSv1.2")
            .cipherSuites(SUITE)
            .clientAuthentication(ClientAuthentication.REQUIRED)
            .build();
    SSLEngine engine = tls.sslContext().createSSLEngine();
    engine.setUseClientMode(isClient);

    for (SSLParameters parameters :
        List.of(
            engine.getSSLParameters(),
            tls.serverParameters(),
            tls.sslContext().getDefaultSSLParameters())) {
      assertThat(parameters.getProtocols()).containsExactly("TLSv1.2");
      assertThat(parameters.getCipherSuites()).containsExactly(SUITE);
      assertThat(parameters.getNeedClientAuth()).isTrue();
      assertThat(parameters.getEndpointIdentificationAlgorithm()).isNull();
    }
  }

  @Test
  void parametersAreCopies() {
    TlsConfig tls = pki.server().build();
    tls.serverParameters().setProtocols(new String[] {"TLSv1.2"});

    assertThat(tls.serverParameters().getProtocols()).containsExactly("TLSv1.3", "TLSv1.2");
    assertThat(tls.clientParameters().getEndpointIdentificationAlgorithm()).isEqualTo("HTTPS");
    assertThat(tls.clientParameters().getWantClientAuth()).isFalse();
  }

  @Test
  void whatTheCallerSetsOnAListenerReachesItsSockets() throws Exception {
    try (Loopback server = new Loopback(pki.server().build().sslContext())) {
      server.listener().setNeedClientAuth(true);

      assertThat(server.connect(pki.ca.anonymousContext().getSocketFactory()).succeeded())
          .isFalse();
      assertThat(server.connect(pki.ca.sslContext(pki.alice).getSocketFactory()).succeeded())
          .isTrue();
    }
  }

  @Test
  void unknownNamesAreErrors() {
    assertThat(
            failureOf(
                pki.server()
                        .supportedProtocols("TLS1.2")
                        .cipherSuites("ECDHE-RSA-AES128-GCM-SHA256", SUITE)
                    ::build))
        .hasMessageContaining("ssl.api.supported_protocols: 'TLS1.2' is no TLS protocol")
        .hasMessageContaining("ssl.api.cipher_suites: 'ECDHE-RSA-AES128-GCM-SHA256' is no cipher");
  }

  @Test
  void whatTheJvmHasDisabledLoadsBesideSomethingUsable() throws Exception {
    String disabled = "SSL_RSA_WITH_DES_CBC_SHA";
    try (LogCapture log = LogCapture.start()) {
      TlsConfig tls =
          pki.server()
              .supportedProtocols("TLSv1.2", "TLSv1.1", "SSLv2")
              .cipherSuites(disabled, SUITE)
              .build();

      assertThat(log.text()).contains("has disabled " + disabled);
      assertThat(
              connect(pki.ca.anonymousContext(), tls.sslContext())
                  .client()
                  .session()
                  .getCipherSuite())
          .isEqualTo(SUITE);
    }
  }

  @Test
  void settingsThatAllowNoHandshakeStopTheStart() {
    Stream.of(
            pki.server().supportedProtocols("SSLv3"),
            pki.server().supportedProtocols("SSLv2"),
            pki.server().cipherSuites("SSL_RSA_WITH_DES_CBC_SHA"),
            pki.server().supportedProtocols("TLSv1.3").cipherSuites(SUITE))
        .forEach(
            tls -> assertThat(onlyProblemOf(tls::build).message()).contains("allows no handshake"));
    assertThat(onlyProblemOf(pki.server().cipherSuites()::build).message()).contains("empty");
  }

  @Test
  void contextCannotBeGivenOtherTrust() {
    SSLContext context = pki.server().build().sslContext();

    assertThatThrownBy(() -> context.init(null, null, null))
        .isInstanceOf(KeyManagementException.class);
  }
}
