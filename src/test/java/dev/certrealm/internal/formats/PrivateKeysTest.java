package dev.certrealm.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import dev.certrealm.internal.cert.BouncyCastle;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.support.Pem;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.nist.NISTObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.crypto.util.ScryptConfig;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcePEMEncryptorBuilder;
import org.bouncycastle.pkcs.jcajce.JcaPKCS8EncryptedPrivateKeyInfoBuilder;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEOutputEncryptorBuilder;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class PrivateKeysTest {
  private static final TestCa CA = TestCa.create(TestClock.at(SettingsFolder.NOW));
  private static final TestCertificate EC = CA.issue("CN=ec");
  private static final TestCertificate RSA = CA.client("CN=rsa").keyType(KeyType.RSA_2048).issue();
  private static final String PLAIN =
      Pem.block("PRIVATE KEY", EC.keyPair().getPrivate().getEncoded());
  private static final String PASSPHRASE = "pässwörd";

  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource({
    "RSA, 2048",
    "RSASSA-PSS, 2048",
    "EC, 384",
    "DSA, 2048",
    "Ed25519, 255",
    "Ed448, 448"
  })
  void pkcs8KeyOfEachTypeMatchesItsCertificateAlone(String algorithm, int bits) throws Exception {
    KeyPair pair = generate(algorithm, bits);
    X509Certificate own = CA.client("CN=own").keyPair(pair).issue().certificate();
    X509Certificate other =
        CA.client("CN=other").keyPair(generate(algorithm, bits)).issue().certificate();
    PrivateKey key = read(Pem.block("PRIVATE KEY", pair.getPrivate().getEncoded()), "");

    assertThat(KeyMatch.certificateOf(key, List.of(other, RSA.certificate(), own))).contains(own);
    assertThat(read(pair.getPrivate().getEncoded(), "")).isEqualTo(key);
  }

  @ParameterizedTest
  @CsvSource({
    "RSA, 2048, DES-EDE3-CBC",
    "RSA, 2048, AES-192-CBC",
    "EC, 256, AES-256-CBC",
    "EC, 256, DES-CBC",
    "DSA, 2048, AES-128-CBC"
  })
  void traditionalKeyLoadsPlainOrEncrypted(String algorithm, int bits, String cipher)
      throws Exception {
    // Only Bouncy Castle's own EC keys name their curve in the traditional form.
    KeyPairGenerator generator =
        algorithm.equals("EC")
            ? KeyPairGenerator.getInstance("EC", BouncyCastle.PROVIDER)
            : KeyPairGenerator.getInstance(algorithm);
    generator.initialize(bits);
    KeyPair pair = generator.generateKeyPair();
    List<X509Certificate> own = CA.client("CN=own").keyPair(pair).issue().chain();
    String encrypted = traditional(pair.getPrivate(), cipher);

    assertThat(encrypted).contains("BEGIN " + algorithm + " PRIVATE KEY", "DEK-Info: " + cipher);
    for (String text :
        List.of(traditional(pair.getPrivate(), null), encrypted, encrypted.replaceAll("\\R", ""))) {
      assertThat(KeyMatch.certificateOf(read(text, PASSPHRASE), own)).isPresent();
    }
    assertNeedsItsPassphrase(encrypted);
  }

  static Stream<Named<JcePKCSPBEOutputEncryptorBuilder>> schemes() {
    ASN1ObjectIdentifier aes = NISTObjectIdentifiers.id_aes256_CBC;
    return Stream.of(
        named("PBKDF2", new JcePKCSPBEOutputEncryptorBuilder(aes)),
        named(
            "scrypt",
            new JcePKCSPBEOutputEncryptorBuilder(
                new ScryptConfig.Builder(1024, 8, 1).build(), aes)),
        named(
            "PKCS#12",
            new JcePKCSPBEOutputEncryptorBuilder(
                PKCSObjectIdentifiers.pbeWithSHAAnd3_KeyTripleDES_CBC)));
  }

  @ParameterizedTest
  @MethodSource("schemes")
  void encryptedPkcs8Loads(JcePKCSPBEOutputEncryptorBuilder scheme) throws Exception {
    byte[] der =
        new JcaPKCS8EncryptedPrivateKeyInfoBuilder(EC.keyPair().getPrivate())
            .build(scheme.setProvider(BouncyCastle.PROVIDER).build(PASSPHRASE.toCharArray()))
            .getEncoded();

    assertThat(read(der, PASSPHRASE)).isEqualTo(EC.keyPair().getPrivate());
    assertNeedsItsPassphrase(Pem.block("ENCRYPTED PRIVATE KEY", der));
  }

  static Stream<Named<byte[]>> savedForms() {
    return Stream.of(
        named("certificate first", (Pem.of(EC.certificate()) + PLAIN).getBytes(UTF_8)),
        named(
            "bag attributes",
            ("Bag Attributes\n  localKeyID: 01\nKey Attributes: <No Attributes>\n" + PLAIN)
                .getBytes(UTF_8)),
        named("UTF-16 and CRLF", PLAIN.replace("\n", "\r\n").getBytes(UTF_16)),
        named("indented", PLAIN.indent(2).getBytes(UTF_8)),
        named("escaped line ends", PLAIN.replace("\n", "\\n").getBytes(UTF_8)),
        named("wrong label", PLAIN.replace("PRIVATE", "RSA PRIVATE").getBytes(UTF_8)),
        named("base64 of the file", Base64.getEncoder().encode(PLAIN.getBytes(UTF_8))));
  }

  @ParameterizedTest
  @MethodSource("savedForms")
  void keyLoadsHoweverItWasSaved(byte[] content) throws Exception {
    assertThat(read(content, "needless")).isEqualTo(EC.keyPair().getPrivate());
  }

  @Test
  void unusableFileSaysWhyAndQuotesNoKey() throws Exception {
    byte[] der = EC.keyPair().getPrivate().getEncoded();
    Map.of(
            "it is empty", "",
            "a certificate and no private key", Pem.of(EC.certificate()),
            "2 private keys", PLAIN + PLAIN,
            "OpenSSH's format", Pem.block("OPENSSH PRIVATE KEY", der),
            "damaged", Pem.block("PRIVATE KEY", Arrays.copyOf(der, der.length - 3)),
            "no matching END", PLAIN.substring(0, 100),
            "cannot sign with",
                Pem.block("PRIVATE KEY", generate("X25519", 255).getPrivate().getEncoded()),
            "keystore.path", Pem.block("PKCS12", der))
        .forEach(
            (cause, text) ->
                assertThatThrownBy(() -> read(text, ""))
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll("own.key", cause)
                    .hasMessageNotContaining(PLAIN.substring(30, 50))
                    .hasNoCause());
  }

  private void assertNeedsItsPassphrase(String text) {
    assertThatThrownBy(() -> read(text, ""))
        .hasMessageContainingAll("no passphrase is given", "set the.setting");
    assertThatThrownBy(() -> read(text, "hunter2"))
        .hasMessageContaining("passphrase is wrong")
        .hasMessageNotContaining("hunter2")
        .hasNoCause();
  }

  private static String traditional(PrivateKey key, String cipher) throws IOException {
    StringWriter text = new StringWriter();
    try (JcaPEMWriter pem = new JcaPEMWriter(text)) {
      pem.writeObject(
          key,
          cipher == null
              ? null
              : new JcePEMEncryptorBuilder(cipher)
                  .setProvider(BouncyCastle.PROVIDER)
                  .build(PASSPHRASE.toCharArray()));
    }
    return text.toString();
  }

  private static KeyPair generate(String algorithm, int bits) throws Exception {
    KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
    generator.initialize(bits);
    return generator.generateKeyPair();
  }

  private PrivateKey read(String text, String passphrase) throws Exception {
    return read(text.getBytes(UTF_8), passphrase);
  }

  private PrivateKey read(byte[] content, String passphrase) throws Exception {
    return PrivateKeys.read(
        Files.write(folder.resolve("own.key"), content), passphrase.toCharArray(), "the.setting");
  }
}
