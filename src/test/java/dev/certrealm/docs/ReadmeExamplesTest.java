package dev.certrealm.docs;

import static dev.certrealm.testing.PkiAssertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.Loopback;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.PkiAssertions;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.nio.file.Path;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

class ReadmeExamplesTest {
  private final Logger log = LoggerFactory.getLogger(ReadmeExamplesTest.class);

  // The example's authenticator is on the system clock, so the certificates are issued at present.
  private final TestCa ca = TestCa.create(TestClock.create());

  @TempDir Path folder;

  @Test
  void quickStartNamesAClientOfTheCa() throws Exception {
    assertThat(quickStart(ca.sslContext(ca.issue("CN=alice"))))
        .isAuthenticatedAs("alice")
        .hasRealm("staff");
  }

  @Test
  void quickStartRejectsAClientWithoutACertificate() throws Exception {
    assertThat(quickStart(ca.anonymousContext())).isRejectedFor(Reason.NO_CERTIFICATE);
  }

  @Test
  void expiredCertificateIsRejected() {
    TestCa ca = TestCa.create();
    PkiAuthenticator authenticator = ca.authenticator();
    TestCertificate alice = ca.issue("CN=alice");
    TestCertificate bob = ca.client("CN=bob").expired().issue();

    PkiAssertions.assertThat(authenticator.authenticate(alice.chain())).isAuthenticatedAs("alice");
    PkiAssertions.assertThat(authenticator.authenticate(bob.chain())).isRejectedFor(Reason.EXPIRED);
  }

  private AuthenticationResult quickStart(SSLContext client) throws Exception {
    Path caFile = ca.writePem(folder.resolve("ca.pem"));
    SSLSession sslSession = Loopback.handshake(ca.serverContext(), client);

    PkiRealm staff = PkiRealm.builder("staff").certificateAuthorities(caFile).build();
    PkiAuthenticator authenticator = PkiAuthenticator.builder().realm(staff).build();

    AuthenticationResult result = authenticator.authenticate(sslSession);
    if (result instanceof Authenticated user) {
      log.info("{} has the roles {}", user.principal(), user.roles());
    } else if (result instanceof Rejected no) {
      log.warn("{}: {}", no.reason(), no.message());
    }
    return result;
  }
}
