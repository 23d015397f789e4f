package dev.certrealm.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads back with the JDK, since the files are meant for other programs too. */
class KeyFilesTest {
  private final TestCa staff =
      TestCa.create(TestClock.create()).intermediate("CN=Staff CA").issue();
  private final TestCertificate alice = staff.issue("CN=alice");

  @TempDir Path folder;

  @Test
  void clientsPemHoldsItsChainInAFolderMadeForIt() throws Exception {
    Path file = folder.resolve("new/deeper/alice.pem");

    assertThat(alice.writePem(file))
        .isEqualTo(file)
        .content()
        .startsWith("-----BEGIN CERTIFICATE-----");
    assertThat(certificatesIn(file)).isEqualTo(alice.chain());
  }

  @Test
  void casPemHoldsItsCertificateAloneAndReplacesTheFile() throws Exception {
    Path file = alice.writePem(folder.resolve("ca.pem"));

    assertThat(certificatesIn(staff.writePem(file))).containsExactly(staff.certificate());
  }

  @ParameterizedTest
  @EnumSource(names = {"EC_P256", "ED25519", "RSA_1024"})
  void keyPemIsUnencryptedPkcs8(KeyType type) throws Exception {
    TestCertificate client = staff.client("CN=alice").keyType(type).issue();

    List<String> lines = Files.readAllLines(client.writeKeyPem(folder.resolve("alice.key")));

    assertThat(lines)
        .startsWith("-----BEGIN PRIVATE KEY-----")
        .endsWith("-----END PRIVATE KEY-----");
    assertThat(Base64.getDecoder().decode(String.join("", lines.subList(1, lines.size() - 1))))
        .isEqualTo(client.keyPair().getPrivate().getEncoded());
  }

  @ParameterizedTest
  @ValueSource(strings = {"sesame", ""})
  void clientsStoreHoldsItsKeyAndChain(String password) throws Exception {
    Path file = alice.writePkcs12(folder.resolve("alice.p12"), password);

    KeyStore store = KeyStore.getInstance(file.toFile(), password.toCharArray());

    assertThat(Collections.list(store.aliases())).containsExactly("key");
    assertThat(store.getKey("key", password.toCharArray())).isEqualTo(alice.keyPair().getPrivate());
    assertThat(store.getCertificateChain("key")).containsExactlyElementsOf(alice.chain());
  }

  @Test
  void casStoreHoldsItsCertificateAndNoKey() throws Exception {
    Path file = staff.writePkcs12(folder.resolve("trust.p12"), "sesame");

    KeyStore store = KeyStore.getInstance(file.toFile(), "sesame".toCharArray());

    assertThat(Collections.list(store.aliases())).containsExactly("ca");
    assertThat(store.isCertificateEntry("ca")).isTrue();
    assertThat(store.getCertificate("ca")).isEqualTo(staff.certificate());
  }

  @Test
  void fileThatCannotBeWrittenIsNamed() {
    Path belowAFile = staff.writePem(folder.resolve("ca.pem")).resolve("alice.pem");

    assertThatThrownBy(() -> alice.writePem(belowAFile))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContaining(belowAFile.toString());
  }

  private static List<Certificate> certificatesIn(Path file) throws Exception {
    try (InputStream in = Files.newInputStream(file)) {
      return List.copyOf(CertificateFactory.getInstance("X.509").generateCertificates(in));
    }
  }
}
