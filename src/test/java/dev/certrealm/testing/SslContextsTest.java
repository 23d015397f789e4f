package dev.certrealm.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.certrealm.Loopback;
import java.time.Duration;
import java.time.Instant;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SslContextsTest {
  // Long past, so that a check against the system clock would fail.
  private final TestClock clock = TestClock.at(Instant.parse("2001-02-03T04:05:06Z"));
  private final TestCa ca = TestCa.create(clock);

  @ParameterizedTest
  @EnumSource(names = {"EC_P256", "EC_P384", "ED25519", "RSA_2048"})
  void contextsOfOneCaMatchAtItsClocksTime(KeyType type) throws Exception {
    TestCertificate alice =
        ca.intermediate("CN=Staff CA").issue().client("CN=alice").keyType(type).issue();

    SSLSession session = Loopback.handshake(ca.serverContext(), ca.sslContext(alice));

    assertThat(session.getPeerCertificates()).containsExactlyElementsOf(alice.chain());
  }

  @Test
  void anonymousContextPresentsNothing() throws Exception {
    SSLSession session = Loopback.handshake(ca.serverContext(), ca.anonymousContext());

    assertThatThrownBy(session::getPeerCertificates).isInstanceOf(SSLPeerUnverifiedException.class);
  }

  @Test
  void clientOfAnotherCaPresentsNothingSinceTheServerDoesNotNameThatCa() throws Exception {
    SSLSession session =
        Loopback.handshake(
            ca.serverContext(), ca.sslContext(TestCa.create(clock).issue("CN=mallory")));

    assertThatThrownBy(session::getPeerCertificates).isInstanceOf(SSLPeerUnverifiedException.class);
  }

  @Test
  void serverRefusesAClientOnceTheClockHasPassedItsEnd() {
    SSLContext server = ca.serverContext();
    SSLContext client = ca.sslContext(ca.client("CN=alice").validFor(Duration.ofHours(1)).issue());

    clock.advance(Duration.ofHours(2));

    assertThatThrownBy(() -> Loopback.handshake(server, client))
        .isInstanceOf(SSLHandshakeException.class)
        .hasStackTraceContaining("CertificateExpiredException");
  }

  @Test
  void clientRefusesAServerOfAnotherCa() {
    SSLContext stranger = TestCa.create(clock).serverContext();

    assertThatThrownBy(() -> Loopback.handshake(stranger, ca.anonymousContext()))
        .hasStackTraceContaining("unable to find valid certification path");
  }

  @Test
  void clientRefusesAServerForAnotherHost() {
    SSLContext elsewhere =
        ca.sslContext(
            ca.client("CN=elsewhere")
                .extendedKeyUsage("serverAuth")
                .dnsName("example.com")
                .issue());

    assertThatThrownBy(() -> Loopback.handshake(elsewhere, ca.anonymousContext()))
        .hasStackTraceContaining("No subject alternative");
  }
}
