package dev.certrealm;

import static dev.certrealm.Chains.sent;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.time.Duration;
import javax.net.ssl.SSLSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HandshakeTest {
  private final TestClock clock = TestClock.create();
  private final TestCa ca = TestCa.create(clock);
  private final PkiAuthenticator relying =
      ca.authenticator(PkiRealm.builder("tls").trustTlsLayer());

  @ParameterizedTest
  @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
  void realmWithItsOwnTrustNamesTheClientAndGivesTheWholePath(String protocol) throws Exception {
    TestCa staff = ca.intermediate("CN=Staff CA").issue();
    TestCertificate alice = staff.issue("CN=alice");
    SSLSession session = Loopback.handshake(ca.serverContext(), ca.sslContext(alice), protocol);

    AuthenticationResult result = ca.authenticator().authenticate(session);

    assertThat(result).isAuthenticatedAs("alice");
    assertThat(((Authenticated) result).chain()).isEqualTo(sent(alice, staff, ca));
  }

  @Test
  void realmWithItsOwnTrustRefusesAClientThatOnlyTheTlsLayerTrusts() throws Exception {
    SSLSession session = connect(ca.issue("CN=alice"));

    assertThat(TestCa.create(clock).authenticator().authenticate(session))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER);
  }

  @Test
  void clientWithoutACertificateIsNoCertificateInEitherKindOfRealm() throws Exception {
    SSLSession session = Loopback.handshake(ca.serverContext(), ca.anonymousContext());

    assertThat(ca.authenticator().authenticate(session)).isRejectedFor(Reason.NO_CERTIFICATE);
    assertThat(relying.authenticate(session)).isRejectedFor(Reason.NO_CERTIFICATE);
  }

  @Test
  void relyingRealmTakesTheSessionAndVouchesForTheClientsCertificateAlone() throws Exception {
    TestCertificate alice = ca.intermediate("CN=Staff CA").issue().issue("CN=alice");

    AuthenticationResult result = relying.authenticate(connect(alice));

    assertThat(result).isAuthenticatedAs("alice").hasRealm("tls");
    assertThat(((Authenticated) result).chain()).containsExactly(alice.certificate());
  }

  @Test
  void relyingRealmRefusesTheSameChainAsABareListEvenAfterItsHandshake() throws Exception {
    TestCertificate alice = ca.issue("CN=alice");
    assertThat(relying.authenticate(connect(alice))).isAuthenticatedAs("alice");

    assertThat(relying.authenticate(alice.chain()))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER)
        .hasMessageContaining("'CN=alice'")
        .hasMessageContaining("SSLSession");
  }

  @Test
  void openConnectionEndsWithTheClientsCertificateInEitherKindOfRealm() throws Exception {
    SSLSession session = connect(ca.client("CN=alice").validFor(Duration.ofHours(1)).issue());
    PkiAuthenticator anchored = ca.authenticator();

    clock.advance(Duration.ofHours(1));
    assertThat(relying.authenticate(session)).isAuthenticatedAs("alice");
    assertThat(anchored.authenticate(session)).isAuthenticatedAs("alice");

    clock.advance(Duration.ofSeconds(1));
    assertThat(relying.authenticate(session)).isRejectedFor(Reason.EXPIRED);
    assertThat(anchored.authenticate(session)).isRejectedFor(Reason.EXPIRED);
  }

  @Test
  void openConnectionEndsWithACaThatTheClientSent() throws Exception {
    TestCa brief = ca.intermediate("CN=Brief CA").validFor(Duration.ofHours(1)).issue();
    SSLSession session = connect(brief.issue("CN=alice"));
    assertThat(((Authenticated) relying.authenticate(session)).validUntil())
        .isEqualTo(clock.instant().plus(Duration.ofHours(1)));

    clock.advance(Duration.ofHours(2));

    assertThat(relying.authenticate(session))
        .isRejectedFor(Reason.EXPIRED)
        .hasMessageContaining("'CN=Brief CA'");
  }

  @Test
  void relyingRealmStillNeedsAName() throws Exception {
    assertThat(relying.authenticate(connect(ca.issue("O=Example"))))
        .isRejectedFor(Reason.NO_PRINCIPAL);
  }

  private SSLSession connect(TestCertificate client) throws Exception {
    return Loopback.handshake(ca.serverContext(), ca.sslContext(client));
  }
}
