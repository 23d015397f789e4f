package dev.certrealm.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.certrealm.internal.cert.BouncyCastle;
import dev.certrealm.support.Pem;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import dev.certrealm.x509.Certificates;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.Security;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.DLSequence;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A file that is whole and cannot be used is named for what it is, since a new copy cannot help.
 */
class IntactFileTest {
  private static final int ISSUER = 3;
  private static final int SUBJECT = 5;
  private static final char[] PASSWORD = "changeit".toCharArray();
  private static final TestCa CA = TestCa.create(TestClock.at(SettingsFolder.NOW));

  @TempDir private Path folder;

  @AfterEach
  void unregister() {
    Security.removeProvider(BouncyCastleProvider.PROVIDER_NAME);
  }

  @ParameterizedTest
  @ValueSource(strings = {"BCFKS", "BKS", "UBER"})
  void storeInOneOfBouncyCastlesFormatsIsNamed(String type) throws Exception {
    KeyStore store = KeyStore.getInstance(type, BouncyCastle.PROVIDER);
    store.load(null, null);
    store.setCertificateEntry("ca", CA.certificate());
    Path file = folder.resolve("store");
    try (OutputStream out = Files.newOutputStream(file)) {
      store.store(out, PASSWORD);
    }

    assertNamed(() -> Store.read(file, PASSWORD, ""), type, "keytool -importkeystore");
    assertNamed(() -> Certificates.read(file), type, "keytool -exportcert");
    assertNamed(() -> PrivateKeys.read(file, PASSWORD, ""), type, "convert it to PKCS#12");
  }

  @ParameterizedTest
  @CsvSource({
    SUBJECT + ", critical, false",
    SUBJECT + ", critical, true",
    ISSUER + ", issuer, false",
    ISSUER + ", issuer, true"
  })
  void certificateWithAnEmptyNameIsRefusedWithTheJdksCause(
      int field, String cause, boolean isBouncyCastleFirst) throws Exception {
    byte[] der = withEmpty(field);
    if (isBouncyCastleFirst) {
      Security.insertProviderAt(new BouncyCastleProvider(), 1);
    }

    for (byte[] form : List.of(der, Pem.block("CERTIFICATE", der).getBytes(UTF_8))) {
      assertNamed(() -> Certificates.read(form), "Java does not accept", cause);
    }
  }

  @Test
  void blockUnderAnothersLabelIsNamedForWhatItIs() {
    String text =
        Pem.of(CA.certificate()) + Pem.block("CERTIFICATE", CA.keyPair().getPublic().getEncoded());

    assertNamed(
        () -> Certificates.read(text.getBytes(UTF_8)),
        "is labelled as a certificate, and is a public key");
  }

  @Test
  void derOfNoKnownKindIsNotCalledDamaged() throws Exception {
    byte[] name = CA.certificate().getSubjectX500Principal().getEncoded();

    assertNamed(() -> Certificates.read(name), "well-formed DER, but no certificate");
  }

  @Test
  void certificatesAreTheJdksOwnThoughBouncyCastleIsTheFirstProvider() throws Exception {
    List<Path> stores = new ArrayList<>();
    for (String type : List.of("JKS", "JCEKS", "PKCS12")) {
      byte[] store = Stores.keytool(type, "changeit", CA.issue("CN=own"), CA.certificate());
      stores.add(Files.write(folder.resolve(type), store));
    }
    Security.insertProviderAt(new BouncyCastleProvider(), 1);

    List<X509Certificate> read = new ArrayList<>(Certificates.read(Pem.der(CA.certificate())));
    read.addAll(Certificates.read(Encodings.pkcs7(CA.certificate())));
    for (Path store : stores) {
      read.addAll(Store.read(store, PASSWORD, "").anchors());
    }

    assertThat(read).hasSize(8).hasOnlyElementsOfType(CA.certificate().getClass());
  }

  /** The alternative name is not critical, as Istio and cert-manager have written it. */
  private static byte[] withEmpty(int field) throws Exception {
    X509Certificate good = CA.client("CN=a").dnsName("a.example.com").issue().certificate();
    ASN1Encodable[] whole = ASN1Sequence.getInstance(good.getEncoded()).toArray();
    ASN1Encodable[] fields = ASN1Sequence.getInstance(whole[0]).toArray();
    fields[field] = new DLSequence();
    whole[0] = new DLSequence(fields);
    return new DLSequence(whole).getEncoded();
  }

  private static void assertNamed(ThrowingCallable reading, String... words) {
    assertThatThrownBy(reading)
        .hasMessageContainingAll(words)
        .hasMessageNotContainingAny("damaged", "export it again");
  }
}
