package dev.certrealm.internal.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.certrealm.support.Program;
import dev.certrealm.testing.TestCertificate;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stores with each MAC that the real {@code openssl} and {@code keytool} can write. */
@Tag("interop")
class ExportedStoreTest {
  private static final TestCertificate OWN = TestCertificate.selfSigned("CN=own").issue();

  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sha1", "sha224", "sha256", "sha384", "sha512", "sha512-224", "sha512-256", "sha3-224",
        "sha3-256", "sha3-384", "sha3-512", "md4", "md5", "ripemd160", "sm3", "blake2b512",
        "blake2s256", "whirlpool"
      })
  void storeFromOpenSslOpensWithItsPasswordAlone(String digest) throws Exception {
    OWN.writePem(folder.resolve("own.pem"));
    OWN.writeKeyPem(folder.resolve("own.key"));
    for (String password : List.of("changeit", "", "pässwörd-密码")) {
      Files.writeString(folder.resolve("secret"), password + "\n");
      String command =
          "openssl pkcs12 -export -in own.pem -inkey own.key -out own.p12 -passout file:secret"
              + " -provider legacy -provider default -macalg "
              + digest;
      Program.output(folder, command.split(" "));

      assertOpensOnlyWith(password);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"SHA1", "SHA224", "SHA256", "SHA384", "SHA512", "SHA512/256"})
  void storeFromKeytoolOpensWithItsPasswordAlone(String digest) throws Exception {
    OWN.writePkcs12(folder.resolve("source.p12"), "changeit");
    String command =
        "keytool -importkeystore -srckeystore source.p12 -srcstorepass changeit -destkeystore"
            + " own.p12 -deststorepass changeit -J-Dkeystore.pkcs12.macAlgorithm=HmacPBE"
            + digest;
    Program.output(folder, command.split(" "));

    assertOpensOnlyWith("changeit");
  }

  private void assertOpensOnlyWith(String password) throws Exception {
    Path file = folder.resolve("own.p12");
    StoredKey key = Store.read(file, password.toCharArray(), "").keys().get(0);

    assertThat(KeyMatch.certificateOf(key.open(password.toCharArray(), ""), key.chain()))
        .contains(OWN.certificate());
    assertThatThrownBy(() -> Store.read(file, "guess".toCharArray(), ""))
        .hasMessageContaining("password is wrong");
  }
}
