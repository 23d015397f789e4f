package dev.certrealm.internal.ocsp;

import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.diagnostics.Reason.REVOKED;
import static dev.certrealm.revocation.RevocationChecker.Source.OCSP;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.support.Pem;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.support.ScriptedServer;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** OpenSSL as the responder, and as the writer of a CRL. */
@Tag("interop")
class OpensslResponderTest {
  private static final DateTimeFormatter INDEX_TIME =
      DateTimeFormatter.ofPattern("yyMMddHHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final TestCa ca = TestCa.create();
  @TempDir Path folder;
  @AutoClose private final ScriptedServer server = new ScriptedServer();

  private TestCertificate client(String name, int serial) {
    return ca.client("CN=" + name).serialNumber(BigInteger.valueOf(serial)).issue();
  }

  private Process openssl(String arguments) throws IOException {
    return new ProcessBuilder(("openssl " + arguments).split(" ", -1))
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .start();
  }

  /**
   * OpenSSL's own server takes no address to bind, so it answers from files behind one on loopback.
   */
  private String startResponder(String signing) {
    server.runs(
        (exchange, request) -> {
          Files.write(folder.resolve("request.der"), request);
          openssl(
                  "ocsp -index index.txt -CA ca.pem -reqin request.der -respout answer.der "
                      + signing)
              .waitFor();
          ScriptedServer.send(exchange, Files.readAllBytes(folder.resolve("answer.der")));
        });
    return server.url();
  }

  @BeforeEach
  void writeCa() throws IOException {
    ca.writePem(folder.resolve("ca.pem"));
    Files.writeString(
        folder.resolve("ca.key"), Pem.block("PRIVATE KEY", ca.keyPair().getPrivate().getEncoded()));
    TestCertificate delegate =
        ca.client("CN=responder").keyType(KeyType.RSA_2048).extendedKeyUsage("OCSPSigning").issue();
    delegate.writePem(folder.resolve("delegate.pem"));
    delegate.writeKeyPem(folder.resolve("delegate.key"));
    String end = INDEX_TIME.format(ca.clock().instant().plus(Duration.ofDays(365)));
    String now = INDEX_TIME.format(ca.clock().instant());
    Files.write(
        folder.resolve("index.txt"),
        List.of(
            String.join("\t", "V", end, "", "1001", "unknown", "/CN=good"),
            String.join("\t", "R", end, now + ",keyCompromise", "1002", "unknown", "/CN=revoked")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-rsigner ca.pem -rkey ca.key",
        "-rsigner delegate.pem -rkey delegate.key -nmin 10 -resp_key_id",
        "-rsigner delegate.pem -rkey delegate.key -rsigopt rsa_padding_mode:pss"
      })
  void goodRevokedAndUnknown(String signing) throws IOException {
    try (RevocationChecker checker =
        RevocationFixture.fetching(OCSP).ocspResponder(startResponder(signing)).build()) {
      PkiAuthenticator authenticator = ca.authenticator(ca.realm("test").revocation(checker));

      assertThat(authenticator.authenticate(client("good", 0x1001).chain())).isAuthenticated();
      assertThat(authenticator.authenticate(client("revoked", 0x1002).chain()))
          .isRejectedFor(REVOKED)
          .hasMessageContaining("key compromise");
      assertThat(authenticator.authenticate(client("unknown", 0x1003).chain()))
          .isRejectedFor(REVOCATION_UNKNOWN)
          .hasMessageContaining("does not know the certificate");
    }
  }

  @Test
  void crlOfOpensslIsRead() throws Exception {
    Files.writeString(folder.resolve("ca.cnf"), "[test]\ndatabase = index.txt\n");
    Process writer =
        openssl(
            "ca -config ca.cnf -name test -gencrl -crldays 1 -md sha256 -cert ca.pem -keyfile"
                + " ca.key -out ca.crl");
    assertThat(writer.waitFor()).isZero();
    RevocationChecker checker = RevocationChecker.builder().crls(folder.resolve("ca.crl")).build();
    PkiAuthenticator authenticator = ca.authenticator(ca.realm("test").revocation(checker));

    assertThat(authenticator.authenticate(client("good", 0x1001).chain())).isAuthenticated();
    assertThat(authenticator.authenticate(client("revoked", 0x1002).chain()))
        .isRejectedFor(REVOKED);
  }
}
