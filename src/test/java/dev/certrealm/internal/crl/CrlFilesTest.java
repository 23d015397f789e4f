package dev.certrealm.internal.crl;

import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.diagnostics.Reason.REVOKED;
import static dev.certrealm.support.Failures.failureOf;
import static dev.certrealm.support.Failures.onlyProblemOf;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.security.cert.CRLReason.KEY_COMPROMISE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.internal.cert.DerOutput;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.support.Pem;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.testing.TestCertificate;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** CRL files as people save them, damaged ones, and their reloading. */
class CrlFilesTest extends RevocationFixture {
  private final TestCertificate alice = ca.issue("CN=alice");
  private final byte[] clean = ca.crl().encode();
  private final byte[] revoking = ca.crl().entry(serialOf(alice), KEY_COMPROMISE).encode();
  private final String pem = Pem.block("X509 CRL", revoking);

  private RevocationChecker.Builder from(byte[] bytes) throws IOException {
    return RevocationChecker.builder().crls(Files.write(folder.resolve("list"), bytes));
  }

  private Problem problemOf(byte[] bytes) {
    return onlyProblemOf(() -> from(bytes).build());
  }

  private static byte[] join(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }

  @Test
  void everyFormIsRead() throws IOException {
    for (byte[] form :
        List.of(
            join(clean, revoking),
            join(revoking, "\r\n".getBytes(UTF_8)),
            (Pem.block("X509 CRL", clean) + "between\n" + pem).getBytes(UTF_8),
            (Pem.of(ca.certificate()) + pem).getBytes(UTF_8),
            ("\ufeff" + pem.replace("\n", "\r\n")).getBytes(UTF_8),
            pem.getBytes(StandardCharsets.UTF_16),
            pem.indent(4).getBytes(UTF_8),
            pem.replace("\n", " ").getBytes(UTF_8),
            pem.replace("\n", "\\n").getBytes(UTF_8),
            Base64.getMimeEncoder().encode(revoking))) {
      assertThat(under(from(form)).authenticate(alice.chain())).isRejectedFor(REVOKED);
    }
  }

  @Test
  void commentedOutCrlStaysOut() throws IOException {
    String text = pem.replaceAll("(?m)^", "# ") + Pem.block("X509 CRL", clean);
    assertThat(under(from(text.getBytes(UTF_8))).authenticate(alice.chain())).isAuthenticated();
  }

  @Test
  void damagedBlockIsNeverSkipped() {
    String good = Pem.block("X509 CRL", clean);
    Map.of(
            good + pem.substring(0, pem.indexOf("-----END")),
            "no END line",
            good + pem.substring(pem.indexOf('\n')),
            "no BEGIN line",
            good + pem.replace("-----", "\u2014"),
            "not base64",
            good + Pem.block("PKCS7", revoking),
            "PKCS#7",
            Pem.of(ca.certificate()),
            "holds no CRL")
        .forEach(
            (text, why) -> assertThat(problemOf(text.getBytes(UTF_8)).message()).contains(why));
    assertThat(problemOf(join(good.getBytes(UTF_8), revoking)).message()).contains("mixes");
    assertThat(problemOf(Pem.der(ca.certificate())).message()).contains("a certificate");
  }

  @Test
  void crlCutAnywhereIsAnError() {
    for (int length = 0; length < revoking.length; length++) {
      assertThat(problemOf(Arrays.copyOf(revoking, length)).setting()).isEqualTo("revocation.crls");
    }
  }

  @Test
  void noChangedByteLetsTheRevokedClientIn() throws IOException {
    for (int i = 0; i < revoking.length; i++) {
      byte[] changed = revoking.clone();
      changed[i] ^= (byte) (1 << (i % 8));
      try {
        Rejected no = (Rejected) under(from(changed)).authenticate(alice.chain());
        assertThat(no.reason()).as("byte %d", i).isEqualTo(REVOCATION_UNKNOWN);
      } catch (ConfigurationException e) {
        assertThat(e).hasMessageContaining("cannot read");
      }
    }
  }

  @Test
  void declaredSizeIsHeldToTheLimit() {
    assertThat(problemOf(DerOutput.header(DerInput.SEQUENCE, (256 << 20) + 1)).message())
        .contains("limit of 256 MiB");
    assertThat(problemOf(DerOutput.header(DerInput.SEQUENCE, 256 << 20)).message())
        .contains("cut short");
  }

  @Test
  void missingFileAndEmptyFolderAreBothReported() {
    assertThat(
            failureOf(() -> RevocationChecker.builder().crls(folder, folder.resolve("no")).build()))
        .hasMessageContainingAll("has no files", "no such file");
  }

  @Test
  void reloadTakesANewCrlAndKeepsItOverADamagedOne() throws IOException {
    ca.crl().write(folder.resolve("ca.crl"));
    RevocationChecker checker = RevocationChecker.builder().crls(folder).build();
    PkiAuthenticator authenticator = under(checker);
    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();
    long version = versionOf(checker);

    ca.revoke(alice);
    Path file = ca.crl().write(folder.resolve("newer.crl"));
    assertThat(authenticator.reload()).isEmpty();
    assertThat(versionOf(checker)).isGreaterThan(version);

    // Its signature has not been checked yet, and must not need the file.
    Files.writeString(file, "half written");
    assertThat(authenticator.reload()).hasSize(1);
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOKED);
  }
}
