package dev.certrealm.tls;

import static dev.certrealm.support.Failures.failureOf;
import static dev.certrealm.support.Failures.onlyProblemOf;
import static dev.certrealm.tls.Loopback.connect;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.support.Pem;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.tls.Loopback.Outcome;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.bouncycastle.asn1.DERIA5String;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Keys and stores as the real {@code openssl} writes them, each tried in a handshake. */
@Tag("interop")
class OpenSslKeysTest {
  private static final String LEGACY = " -provider legacy -provider default";
  private static final String EC = "genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256";

  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          genpkey -algorithm RSA                  | pkey
          genpkey -algorithm RSA                  | rsa -traditional
          genpkey -algorithm RSA                  | rsa -traditional -outform DER
          genpkey -algorithm RSA                  | rsa -text
          genpkey -algorithm RSA-PSS              | pkey
          genpkey -algorithm RSA-PSS              | rsa -traditional
          genpkey -algorithm RSA-PSS -pkeyopt rsa_pss_keygen_md:sha384 -pkeyopt rsa_pss_keygen_mgf1_md:sha384 -pkeyopt rsa_pss_keygen_saltlen:48 | pkey
          ecparam -genkey -name prime256v1        |
          ecparam -genkey -name secp384r1         | pkey
          ecparam -genkey -name secp521r1         | ec -no_public
          ecparam -genkey -name prime256v1        | ec -outform DER
          ecparam -genkey -name prime256v1        | pkcs8 -topk8 -nocrypt -outform DER
          genpkey -algorithm ed25519              | pkey
          genpkey -algorithm ed25519              | pkey -outform DER
          genpkey -algorithm ed448                | pkey
          """)
  void plainKeyServes(String generate, String convert) throws Exception {
    selfSign(generate);
    if (convert != null) {
      openssl(convert + " -in plain.key -out saved.key");
    }

    assertServes(fromPem(convert == null ? "plain.key" : "saved.key", ""));
  }

  /** There is no handshake, since many a JVM's security policy disables DSA. */
  @ParameterizedTest
  @ValueSource(strings = {"pkey", "dsa"})
  void dsaKeyLoadsAndMatchesItsCertificate(String convert) throws Exception {
    selfSign("dsaparam -genkey -out plain.key 2048");
    openssl(convert + " -in plain.key -out saved.key");

    assertThat(fromPem("saved.key", "").build().hasKey()).isTrue();
    assertThat(fromPem("plain.key", "").build().hasKey()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pkcs8 -topk8",
        "pkcs8 -topk8 -outform DER",
        "pkcs8 -topk8 -v2 aes128 -v2prf hmacWithSHA1",
        "pkcs8 -topk8 -v2 aes192 -v2prf hmacWithSHA512",
        "pkcs8 -topk8 -v2 des3",
        "pkcs8 -topk8 -scrypt",
        "pkcs8 -topk8 -v1 PBE-SHA1-3DES",
        "pkcs8 -topk8 -v1 PBE-MD5-DES" + LEGACY,
        "ec -aes128",
        "ec -aes192",
        "ec -aes256",
        "ec -des3",
        "ec -des" + LEGACY
      })
  void encryptedKeyServesWithItsPassphraseAlone(String convert) throws Exception {
    selfSign(EC);
    for (String passphrase : List.of("hunter2", "pässwörd ключ")) {
      Files.writeString(folder.resolve("secret"), passphrase);
      openssl(convert + " -in plain.key -out saved.key -passout file:secret");

      assertServes(fromPem("saved.key", passphrase));
    }
    assertThat(onlyProblemOf(fromPem("saved.key", "wrong")::build).message())
        .contains("passphrase is wrong");
    assertThat(onlyProblemOf(fromPem("saved.key", "")::build).message())
        .contains("no passphrase is given");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " -legacy", " -nomac", " -keypbe NONE -certpbe NONE"})
  void exportedStoreServes(String options) throws Exception {
    selfSign(EC);
    for (String password : List.of("", "pässwörd")) {
      Files.writeString(folder.resolve("secret"), password + "\n");
      openssl(
          "pkcs12 -export -in own.pem -inkey plain.key -out own.p12 -passout file:secret"
              + options);

      assertServes(
          TlsConfig.builder("api").keystore(folder.resolve("own.p12"), password.toCharArray()));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"-nodes", "-passout pass:hunter2"})
  void pemExportedFromAStoreServesWithItsBagAttributes(String protection) throws Exception {
    selfSign(EC);
    openssl("pkcs12 -export -in own.pem -inkey plain.key -name own -out own.p12 -passout pass:");
    openssl("pkcs12 -in own.p12 -passin pass: -out own.pem " + protection);

    assertThat(folder.resolve("own.pem")).content().contains("Bag Attributes");
    assertServes(fromPem("own.pem", "hunter2"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ecparam -genkey -name secp256k1   | pkey                                       | P-256
          ecparam -genkey -name prime256v1  | ec -param_enc explicit                     | does not name its curve
          ecparam -genkey -name prime256v1  | ec -aria128 -passout pass:hunter2          | not supported
          ecparam -genkey -name prime256v1  | pkcs8 -topk8 -v2 sm4 -passout pass:hunter2 | not supported
          ecparam -genkey -name prime256v1  | pkey -pubout                               | a public key and no private key
          """)
  void keyThatCannotBeUsedSaysWhy(String generate, String convert, String cause) throws Exception {
    selfSign(generate);
    openssl(convert + " -in plain.key -out saved.key");

    assertThat(failureOf(fromPem("saved.key", "hunter2")::build)).hasMessageContaining(cause);
  }

  @Test
  void certificateMarkedAsNotForServersIsNoAnchor() throws Exception {
    selfSign(EC);
    openssl("x509 -in own.pem -addreject serverAuth -out marked.pem");

    assertThat(
            onlyProblemOf(
                    TlsConfig.builder("api").certificateAuthorities(folder.resolve("marked.pem"))
                        ::build)
                .message())
        .contains("not trusted for server authentication");
  }

  @Test
  void certificatePrintedFromAnothersCommentIsNoAnchor() throws Exception {
    String hidden = Pem.of(TestCa.create().certificate()).replace("\n", "");
    selfSign(EC);
    Path printed = folder.resolve("printed.pem");
    openssl("x509 -in own.pem -text -out printed.pem");
    assertThat(TlsConfig.builder("api").certificateAuthorities(printed).build().certificates())
        .hasSize(1);

    TestCertificate.selfSigned("CN=carrier")
        .extension("2.16.840.1.113730.1.13", false, new DERIA5String(hidden).getEncoded())
        .issue()
        .writePem(folder.resolve("own.pem"));
    openssl("x509 -in own.pem -text -out printed.pem");

    assertThat(
            onlyProblemOf(TlsConfig.builder("api").certificateAuthorities(printed)::build)
                .message())
        .contains("is text from inside");
  }

  private TlsConfig.Builder fromPem(String key, String passphrase) {
    return TlsConfig.builder("api")
        .certificate(folder.resolve("own.pem"))
        .key(folder.resolve(key), passphrase.toCharArray());
  }

  /** The context is both ends, and trusts its own certificate. */
  private void assertServes(TlsConfig.Builder builder) throws Exception {
    TlsConfig tls = builder.certificateAuthorities(folder.resolve("own.pem")).build();
    Outcome outcome = connect(tls.sslContext(), tls.sslContext());

    assertThat(outcome.client().peer()).isEqualTo(tls.certificates().get(0).certificate());
    assertThat(outcome.server().peer()).isEqualTo(outcome.client().peer());
  }

  private void selfSign(String generate) throws Exception {
    openssl(generate.contains("-out ") ? generate : generate + " -out plain.key");
    openssl(
        "req -x509 -days 90 -key plain.key -subj /CN=own -addext subjectAltName=IP:127.0.0.1,IP:::1"
            + " -out own.pem");
  }

  private void openssl(String arguments) throws Exception {
    Process process =
        new ProcessBuilder(("openssl " + arguments).split(" +"))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    process.getOutputStream().close();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as("openssl %s: %s", arguments, output).isZero();
  }
}
