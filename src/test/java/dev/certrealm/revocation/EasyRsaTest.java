package dev.certrealm.revocation;

import static dev.certrealm.diagnostics.Reason.REVOKED;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.support.ScriptedServer;
import dev.certrealm.testing.TestClock;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Debian's easy-rsa as the CA, from issue to refusal, with its CRL in a file and at an address. */
@Tag("interop")
class EasyRsaTest {
  @TempDir Path folder;

  private void easyRsa(String arguments) throws Exception {
    Process process =
        new ProcessBuilder(("/usr/share/easy-rsa/easyrsa --batch " + arguments).split(" ", -1))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
  }

  private List<X509Certificate> issue(String name) throws Exception {
    easyRsa("build-client-full " + name + " nopass");
    try (InputStream in = Files.newInputStream(folder.resolve("pki/issued/" + name + ".crt"))) {
      return List.of(
          (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(in));
    }
  }

  private PkiAuthenticator under(RevocationChecker checker, Clock clock) {
    return PkiAuthenticator.builder()
        .clock(clock)
        .realm(
            PkiRealm.builder("vpn")
                .certificateAuthorities(folder.resolve("pki/ca.crt"))
                .revocation(checker)
                .build())
        .build();
  }

  @Test
  void clientLogsInUntilItIsRevoked() throws Exception {
    easyRsa("init-pki");
    easyRsa("build-ca nopass");
    List<X509Certificate> alice = issue("alice");
    List<X509Certificate> bob = issue("bob");
    easyRsa("gen-crl");
    Path crl = folder.resolve("pki/crl.pem");
    TestClock clock = TestClock.at(bob.get(0).getNotBefore().toInstant());

    try (ScriptedServer server = new ScriptedServer();
        RevocationChecker fetching =
            RevocationChecker.builder()
                .crlUrls(server.url())
                .timeout(Duration.ofMinutes(1))
                .build()) {
      server.runs((exchange, request) -> ScriptedServer.send(exchange, Files.readAllBytes(crl)));
      PkiAuthenticator byFile = under(RevocationChecker.builder().crls(crl).build(), clock);
      PkiAuthenticator byAddress = under(fetching, clock);
      assertThat(byFile.authenticate(alice)).isAuthenticatedAs("alice");
      assertThat(byAddress.authenticate(alice)).isAuthenticatedAs("alice");

      easyRsa("revoke alice keyCompromise");
      easyRsa("gen-crl");
      byFile.reload();
      clock.advance(Duration.ofHours(2));

      for (PkiAuthenticator authenticator : List.of(byFile, byAddress)) {
        assertThat(authenticator.authenticate(alice))
            .isRejectedFor(REVOKED)
            .hasMessageContaining("key compromise");
        assertThat(authenticator.authenticate(bob)).isAuthenticatedAs("bob");
      }
    }
  }
}
