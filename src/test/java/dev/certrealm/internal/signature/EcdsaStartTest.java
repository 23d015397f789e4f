package dev.certrealm.internal.signature;

import static dev.certrealm.internal.cert.DerOutput.encode;
import static dev.certrealm.internal.cert.DerValue.BIT_STRING;
import static dev.certrealm.internal.cert.DerValue.INTEGER;
import static dev.certrealm.internal.cert.DerValue.SEQUENCE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.Rejected;
import dev.certrealm.internal.cert.DerValue;
import dev.certrealm.internal.cert.JdkCertificates;
import dev.certrealm.support.Program;
import dev.certrealm.testing.TestCa;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The first ECDSA signatures of a JVM, which are checked before Bouncy Castle has started. */
class EcdsaStartTest {
  private static final String PROVIDER_LOADED = "provider.BouncyCastleProvider source";

  private final TestCa ca = TestCa.create();

  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource({
    "3006020101020109, true",
    "3006020100020100, false", // zeros
    "3006020101020100, false",
    "300602010a020101, false", // the order itself
    "30060201ff020101, false", // negative
    "300702020001020101, false", // a padded number
    "308106020101020101, false", // a padded length
    "300602010102010100, false", // a byte after it
    "3009020101020101020101, false",
    "3003020101, false"
  })
  void jdkIsShownOnlyTheDerOfTwoNumbersInRange(String hex, boolean isShown) {
    assertThat(Ecdsa.isWellFormed(HexFormat.of().parseHex(hex), BigInteger.TEN)).isEqualTo(isShown);
  }

  @Test
  void firstAnswerDoesNotWaitForBouncyCastle() throws Exception {
    assertThat(inNewJvm(ca.issue("CN=alice").certificate().getEncoded(), 1))
        .contains("answer: yes")
        .doesNotContain(PROVIDER_LOADED);
  }

  @Test
  void bouncyCastleStartsAfterSomeClients() throws Exception {
    assertThat(inNewJvm(ca.issue("CN=alice").certificate().getEncoded(), 20))
        .contains(PROVIDER_LOADED)
        .doesNotContain("answer: BAD");
  }

  @Test
  void wellFormedSignatureOfAnotherKeyIsRefusedFromTheStart() throws Exception {
    TestCa impostor = TestCa.root(ca.certificate().getSubjectX500Principal().getName()).issue();

    assertThat(inNewJvm(impostor.issue("CN=alice").certificate().getEncoded(), 1))
        .contains("answer: ")
        .doesNotContain("answer: yes");
  }

  @Test
  void signatureThatOnlyTheJdkWouldTakeIsRefusedFromTheStart() throws Exception {
    List<DerValue> parts;
    List<DerValue> numbers;
    do {
      parts = DerValue.of(ca.issue("CN=alice").certificate().getEncoded()).children(SEQUENCE);
      numbers = DerValue.of(parts.get(2).signature()).children(SEQUENCE);
    } while (numbers.get(0).contentAt(0) != 0);
    // Without its leading zero the number is negative, which some JDKs overlook.
    byte[] r = numbers.get(0).content();
    byte[] signature =
        encode(
            SEQUENCE,
            encode(INTEGER, Arrays.copyOfRange(r, 1, r.length)),
            numbers.get(1).encoded());
    byte[] reshaped =
        encode(
            SEQUENCE,
            parts.get(0).encoded(),
            parts.get(1).encoded(),
            encode(BIT_STRING, new byte[1], signature));

    assertThat(inNewJvm(reshaped, 1)).contains("answer: BAD_SIGNATURE");
  }

  private String inNewJvm(byte[] client, int times) throws IOException, InterruptedException {
    return Program.output(
        folder,
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-verbose:class",
        "-XX:TieredStopAtLevel=1",
        "-cp",
        System.getProperty("java.class.path"),
        LogIn.class.getName(),
        ca.writePem(folder.resolve("ca.pem")).toString(),
        Files.write(folder.resolve("client.der"), client).toString(),
        String.valueOf(times));
  }

  /** Takes the CA's file, the client's, and how often to validate it. */
  static final class LogIn {
    private LogIn() {}

    public static void main(String[] arguments) throws Exception {
      PkiRealm.Builder realm =
          PkiRealm.builder("staff").certificateAuthorities(Path.of(arguments[0]));
      PkiAuthenticator authenticator =
          PkiAuthenticator.builder().realm(realm.cacheTtl(Duration.ZERO).build()).build();
      X509Certificate client = JdkCertificates.first(Files.readAllBytes(Path.of(arguments[1])));
      for (int i = 0; i < Integer.parseInt(arguments[2]); i++) {
        System.out.println(
            "answer: "
                + (authenticator.authenticate(List.of(client)) instanceof Rejected no
                    ? no.reason()
                    : "yes"));
      }
      for (Thread thread : Thread.getAllStackTraces().keySet()) {
        if (thread.getName().startsWith("certrealm")) {
          thread.join();
        }
      }
    }
  }
}
