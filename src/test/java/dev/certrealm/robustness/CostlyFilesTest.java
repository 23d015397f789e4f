package dev.certrealm.robustness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.internal.cli.Main;
import dev.certrealm.internal.input.Documents;
import dev.certrealm.internal.input.Node;
import dev.certrealm.support.Failures;
import dev.certrealm.support.Program;
import dev.certrealm.testing.TestCa;
import dev.certrealm.tls.TlsConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.misc.MiscObjectIdentifiers;
import org.bouncycastle.asn1.misc.ScryptParams;
import org.bouncycastle.asn1.nist.NISTObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.EncryptedPrivateKeyInfo;
import org.bouncycastle.asn1.pkcs.EncryptionScheme;
import org.bouncycastle.asn1.pkcs.KeyDerivationFunc;
import org.bouncycastle.asn1.pkcs.PBES2Parameters;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files within the limit of size that could still take too much memory. */
class CostlyFilesTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"deep.yml", "deep.json"})
  void largestFileThatNestsTooDeepIsRefusedIn64Megabytes(String name) throws Exception {
    Files.writeString(folder.resolve(name), "[".repeat(16 << 20));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String path = System.getProperty("java.class.path");

    assertThat(
            Program.run(
                    folder,
                    java,
                    "-Xmx64m",
                    "-cp",
                    path,
                    Main.class.getName(),
                    "validate",
                    "--config",
                    name)
                .output())
        .contains("64 levels");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "x"})
  void surrogatePairSurvivesTheEdgeOfTheParsersBuffer(String shift) throws Exception {
    String value = shift + "\ud83d\ude00".repeat(300_000);
    Node.Mapping read =
        (Node.Mapping) Documents.read(Files.writeString(folder.resolve("a.yml"), "a: " + value));

    assertThat(((Node.Scalar) read.entries().get(0).value()).text().equals(value)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"15, is wrong", "16, limit of 32 MiB"})
  void scryptIsRunUpToItsLimit(int logCost, String outcome) throws IOException {
    PBES2Parameters scrypt =
        new PBES2Parameters(
            new KeyDerivationFunc(
                MiscObjectIdentifiers.id_scrypt,
                new ScryptParams(new byte[8], 1 << logCost, 8, 1, 32)),
            new EncryptionScheme(
                NISTObjectIdentifiers.id_aes256_CBC, new DEROctetString(new byte[16])));
    byte[] der =
        new EncryptedPrivateKeyInfo(
                new AlgorithmIdentifier(PKCSObjectIdentifiers.id_PBES2, scrypt), new byte[64])
            .getEncoded();
    TlsConfig.Builder tls =
        TlsConfig.builder("api")
            .certificate(TestCa.create().server().issue().writePem(folder.resolve("server.pem")))
            .key(Files.write(folder.resolve("server.key"), der), "secret".toCharArray());

    assertThat(Failures.onlyProblemOf(tls::build).message()).contains(outcome);
  }
}
