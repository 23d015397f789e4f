package dev.certrealm.docs;

import static dev.certrealm.testing.PkiAssertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.Loopback;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Rejected;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.principal.SanKind;
import dev.certrealm.testing.PkiAssertions;
import dev.certrealm.testing.PkiExtension;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import dev.certrealm.testing.TestResults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

class TestingExamplesTest {
  @Nested
  @ExtendWith(PkiExtension.class)
  class LoginTest {
    @Test
    void login(TestCa ca) {
      PkiAssertions.assertThat(ca.authenticator().authenticate(ca.issue("CN=alice").chain()))
          .isAuthenticatedAs("alice");

      TestCertificate expired = ca.client("CN=alice").expired().issue();
      PkiAssertions.assertThat(ca.authenticator().authenticate(expired.chain()))
          .isRejectedFor(Reason.EXPIRED);
    }
  }

  @Nested
  @ExtendWith(PkiExtension.class)
  class WithACa {
    @Test
    void certificates(TestCa ca) {
      TestCa staff = ca.intermediate("CN=Staff CA").pathLength(0).issue();
      TestCertificate alice =
          staff.client("CN=Alice Doe, O=Example").upn("alice@example.com").issue();

      PkiAuthenticator cards = ca.authenticator(ca.realm("cards").usernameSan(SanKind.UPN));
      assertThat(cards.authenticate(alice.chain()))
          .isAuthenticatedAs("alice@example.com")
          .hasRealm("cards")
          .hasMetadata("pki_issuer_dn", "CN=Staff CA");
    }

    @Test
    void crossSigning(TestCa ca) {
      TestCa partner = TestCa.create(ca.clock());
      TestCa bridge = ca.crossSign(partner).issue();
      List<X509Certificate> sent =
          List.of(partner.issue("CN=bob").certificate(), bridge.certificate());

      assertThat(ca.authenticator().authenticate(sent)).isAuthenticatedAs("bob");
    }

    @Test
    void files(TestCa ca, @TempDir Path folder) throws IOException {
      ca.writePem(folder.resolve("ca.pem"));
      Path settings = folder.resolve("certrealm.yml");
      Files.writeString(settings, "realms.staff.certificate_authorities: [ca.pem]");

      try (PkiConfig config = PkiConfig.loader().clock(ca.clock()).load(settings)) {
        assertThat(config.authenticator().authenticate(ca.issue("CN=alice").chain()))
            .hasRealm("staff");
      }
    }

    @Test
    void tls(TestCa ca) throws Exception {
      SSLContext server = ca.serverContext();
      SSLContext client = ca.sslContext(ca.issue("CN=alice"));

      assertThat(ca.authenticator().authenticate(Loopback.handshake(server, client)))
          .isAuthenticatedAs("alice");
    }
  }

  @Test
  void time() {
    TestClock clock = TestClock.create();
    TestCa ca = TestCa.create(clock);
    TestCertificate alice = ca.client("CN=alice").validFor(Duration.ofHours(8)).issue();
    PkiAuthenticator authenticator = ca.authenticator();
    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();

    clock.advance(Duration.ofHours(9));
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(Reason.EXPIRED);
  }

  @Test
  void resultsWithoutCertificates() {
    Authenticated admin = TestResults.authenticated("alice", "admin");
    Authenticated guest = TestResults.user("bob").realm("guests").metadata("floor", 2).build();
    Rejected expired = TestResults.rejected(Reason.EXPIRED);

    assertThat(admin).hasExactlyRoles("admin");
    assertThat(guest).hasRealm("guests").hasMetadata("floor", 2);
    assertThat(expired).isRejectedFor(Reason.EXPIRED);
  }
}
