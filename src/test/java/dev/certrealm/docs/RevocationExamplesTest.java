package dev.certrealm.docs;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.revocation.RevocationChecker.Source;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestResponder;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The examples of docs/revocation.md. */
class RevocationExamplesTest {
  @TempDir Path folder;

  @Test
  void checkerInCode() {
    TestCa ca = TestCa.create();
    TestCertificate alice = ca.issue("CN=alice");
    ca.revoke(alice);
    Path caFile = ca.writePem(folder.resolve("ca.pem"));
    Path crlFolder = ca.crl().write(folder.resolve("crls/ca.crl")).getParent();

    RevocationChecker revocation =
        RevocationChecker.builder().crls(crlFolder).fetch(Source.OCSP, Source.CRL).build();
    PkiRealm staff =
        PkiRealm.builder("staff").certificateAuthorities(caFile).revocation(revocation).build();

    try (revocation) {
      assertThat(PkiAuthenticator.builder().realm(staff).build().authenticate(alice.chain()))
          .isRejectedFor(Reason.REVOKED);
    }
  }

  @Test
  void responderInATest() {
    TestCa ca = TestCa.create();
    try (TestResponder responder = ca.startResponder();
        RevocationChecker revocation = RevocationChecker.builder().fetch(Source.OCSP).build()) {
      TestCertificate alice = ca.client("CN=alice").ocspResponder(responder.ocspUrl()).issue();
      ca.revoke(alice);
      PkiAuthenticator authenticator = ca.authenticator(ca.realm("staff").revocation(revocation));
      assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(Reason.REVOKED);
    }
  }
}
