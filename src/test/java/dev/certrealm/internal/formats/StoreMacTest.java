package dev.certrealm.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.certrealm.internal.input.InputException;
import dev.certrealm.x509.Certificates;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.HexFormat;
import java.util.List;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.pkcs.Pfx;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The MACs of PKCS#12 stores as real programs write them. */
class StoreMacTest {
  private static final Path STORES = Path.of("testdata/stores");

  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource({
    "go-pkcs12, changeit",
    "sha512, changeit",
    "sha3-256, changeit",
    "pbmac1-sha256, changeit",
    "pbmac1-sha512, changeit",
    "pbmac1-sha512-256, changeit",
    "pbmac1-sha3-256, changeit",
    "pbmac1-md5, changeit",
    "pbmac1-empty, ''",
    "pbmac1-not-ascii, pässwörd"
  })
  void storeOpensWithItsPasswordAlone(String name, String password) throws Exception {
    Path file = STORES.resolve(name + ".p12");

    assertThat(anchorsIn(file, password)).isEqualTo(Certificates.read(STORES.resolve("ca.pem")));
    assertThatThrownBy(() -> anchorsIn(file, "guess")).hasMessageContaining("password is wrong");
  }

  @Test
  void storeFromGoHasNoNullAfterItsDigest() throws Exception {
    assertThat(Pfx.getInstance(bytesOf("go-pkcs12")).getMacData().getMac().getAlgorithmId())
        .satisfies(digest -> assertThat(digest.getParameters()).isNull());
  }

  @ParameterizedTest
  @ValueSource(strings = {"go-pkcs12", "sha3-256", "pbmac1-sha256"})
  void missingPasswordIsAskedFor(String name) {
    assertThatThrownBy(() -> anchorsIn(STORES.resolve(name + ".p12"), ""))
        .hasMessageContaining("it needs a password");
  }

  @ParameterizedTest
  @ValueSource(strings = {"go-pkcs12", "sha3-256", "pbmac1-sha256"})
  void storeWhoseContentWasChangedFailsItsMac(String name) throws Exception {
    byte[] store = bytesOf(name);
    byte[] content =
        ASN1OctetString.getInstance(Pfx.getInstance(store).getAuthSafe().getContent()).getOctets();
    store[latin1(store).indexOf(latin1(content)) + content.length - 40] ^= 1;
    Path file = Files.write(folder.resolve("changed.p12"), store);

    assertThatThrownBy(() -> anchorsIn(file, "changeit")).hasMessageContaining("password is wrong");
  }

  /** Each row changes the last place in the file that has those bytes, which is in its MAC. */
  @ParameterizedTest
  @CsvSource({
    "pbmac1-sha256, 02020800020120, 0202080002010f, key length in bytes is not from 16 to 512",
    "pbmac1-sha256, 02020800020120, 02028800020120, iteration count is not from 1 to",
    "sha512, 608648016503040203, 60864801650304020b, uses the algorithm 2.16.840.1.101.3.4.2.11"
  })
  void macThatCannotBeUsedIsRefusedByName(String name, String from, String to, String cause)
      throws Exception {
    byte[] store = bytesOf(name);
    byte[] changed = HexFormat.of().parseHex(to);
    int at = latin1(store).lastIndexOf(latin1(HexFormat.of().parseHex(from)));
    System.arraycopy(changed, 0, store, at, changed.length);
    Path file = Files.write(folder.resolve("changed.p12"), store);

    assertThatThrownBy(() -> anchorsIn(file, "changeit"))
        .hasMessageContaining(cause)
        .hasMessageNotContaining("damaged");
  }

  @Test
  void unsupportedCipherIsNamedOnceThePasswordIsRight() {
    Path file = STORES.resolve("aria.p12");

    assertThatThrownBy(() -> anchorsIn(file, "changeit"))
        .hasMessageContainingAll("encrypted with ARIA", "not supported by Bouncy Castle 1.")
        .hasMessageNotContaining("damaged");
    assertThatThrownBy(() -> anchorsIn(file, "guess")).hasMessageContaining("password is wrong");
  }

  private static List<X509Certificate> anchorsIn(Path file, String password) throws InputException {
    return Store.read(file, password.toCharArray(), "the.setting").anchors();
  }

  private static byte[] bytesOf(String name) throws Exception {
    return Files.readAllBytes(STORES.resolve(name + ".p12"));
  }

  private static String latin1(byte[] bytes) {
    return new String(bytes, ISO_8859_1);
  }
}
