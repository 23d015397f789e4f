package dev.certrealm.internal.formats;

import static dev.certrealm.internal.formats.Encodings.join;
import static dev.certrealm.internal.formats.Encodings.pkcs7;
import static dev.certrealm.internal.formats.Encodings.sequence;
import static dev.certrealm.support.Pem.der;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;

import dev.certrealm.PkiRealm;
import dev.certrealm.support.Pem;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import dev.certrealm.x509.Certificates;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.stream.Stream;
import org.bouncycastle.asn1.DLTaggedObject;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** However a file of certificates was saved, it gives what the clean file gives. */
class CertificateFormsTest {
  private static final TestCa CA = TestCa.create(TestClock.at(SettingsFolder.NOW));
  private static final TestCertificate ALICE = CA.issue("CN=alice");
  private static final X509Certificate CLIENT = ALICE.certificate();
  private static final X509Certificate ROOT = CA.certificate();
  private static final String FIRST = Pem.of(CLIENT);
  private static final String SECOND = Pem.of(ROOT);
  private static final String CLEAN = FIRST + SECOND;
  private static final String BOM = "\ufeff";

  static Stream<Named<byte[]>> layouts() {
    return Stream.of(
        text("clean", CLEAN),
        text("CRLF", CLEAN.replace("\n", "\r\n")),
        text("CR", CLEAN.replace("\n", "\r")),
        text("CRLF converted twice", CLEAN.replace("\n", "\r\r\n")),
        text("no last line end", CLEAN.strip()),
        text("joined with no line end between", FIRST.strip() + SECOND),
        text("indented with spaces", CLEAN.indent(4)),
        text("indented with tabs", CLEAN.replaceAll("(?m)^", "\t")),
        text("indented with no-break spaces", CLEAN.replaceAll("(?m)^", "\u00a0")),
        text("spaces at line ends", CLEAN.replace("\n", "  \n")),
        text("blank lines", CLEAN.replace("\n", "\n\n")),
        text("line ends lost", CLEAN.replace("\n", "")),
        text("line ends turned to spaces", CLEAN.replace("\n", " ")),
        text("line ends escaped", CLEAN.replace("\n", "\\n")),
        text("CRLF escaped", CLEAN.replace("\n", "\\r\\n")),
        text("line ends escaped twice", CLEAN.replace("\n", "\\\\n")),
        text("line ends as XML references", CLEAN.replace("\n", "&#10;")),
        text("JSON string", '"' + CLEAN.replace("\n", "\\n").replace("/", "\\/") + '"'),
        text("URL-encoded", URLEncoder.encode(CLEAN, UTF_8).replace("+", "%20")),
        text("DOS end mark", CLEAN + "\u001a"),
        text("old label", CLEAN.replace("CERTIFICATE", "X509 CERTIFICATE")));
  }

  static Stream<Named<byte[]>> encodings() {
    return Stream.of(
        text("UTF-8 with a mark", BOM + CLEAN),
        text("two marked files joined", BOM + FIRST + BOM + SECOND),
        encoded("UTF-16LE", "with a mark", BOM + CLEAN.replace("\n", "\r\n")),
        encoded("UTF-16BE", "with a mark", BOM + CLEAN),
        encoded("UTF-32LE", "with a mark", BOM + CLEAN),
        named("UTF-16LE with no mark", CLEAN.getBytes(UTF_16LE)),
        named("UTF-16BE with no mark", CLEAN.getBytes(UTF_16BE)),
        named("UTF-16 appended to UTF-8", join(utf8(FIRST), (BOM + SECOND).getBytes(UTF_16LE))),
        encoded("windows-1252", "with a title", "Zoë – café\n" + CLEAN),
        encoded("windows-1251", "with a title", "Сертификат\n" + CLEAN),
        encoded("Shift_JIS", "with a title", "証明書の表\n" + CLEAN));
  }

  static Stream<Named<byte[]>> surroundings() throws Exception {
    String key = Pem.block("PRIVATE KEY", ALICE.keyPair().getPrivate().getEncoded());
    String headers = "Proc-Type: 4,ENCRYPTED\nDEK-Info: AES-128-CBC,00FF\n\n";
    String oldKey = key.replace("PRIVATE", "EC PRIVATE").replaceFirst("\n", "\n" + headers);
    String bag = "Bag Attributes\n    localKeyID: 01 00\nsubject=CN = alice\n";
    String retired = Pem.of(CA.issue("CN=retired").certificate());
    return Stream.of(
        text("text around each block", bag + FIRST + bag + SECOND + "Regards,\n-- \nIT\n"),
        text("title that starts like DER", "0 s:CN = alice\n" + CLEAN),
        text("key first", key + CLEAN),
        text("key between", FIRST + key + SECOND),
        text("encrypted key with headers", CLEAN + oldKey),
        text("revocation list", CLEAN + Pem.block("X509 CRL", Encodings.crl(CA))),
        text("certificate commented out", FIRST + retired.replaceAll("(?m)^", "# ") + SECOND));
  }

  static Stream<Named<byte[]>> containers() throws IOException {
    byte[] bundle = pkcs7(CLIENT, ROOT);
    byte[] forClients = sequence(sequence(KeyPurposeId.id_kp_clientAuth.toOID())).getEncoded();
    return Stream.of(
        named("DER", join(der(CLIENT), der(ROOT))),
        named("DER with line ends added", join(der(CLIENT), utf8("\r\n"), der(ROOT), utf8("\n"))),
        named("PKCS#7 as DER", bundle),
        named("PKCS#7 with the root first", pkcs7(ROOT, CLIENT)),
        text("PKCS#7 as PEM", Pem.block("PKCS7", bundle)),
        text("PKCS#7 labelled as a certificate", Pem.block("CERTIFICATE", bundle)),
        text("certificate after PKCS#7", Pem.block("PKCS7", pkcs7(CLIENT)) + SECOND),
        text("bare base64, one to a line", base64(der(CLIENT)) + "\n" + base64(der(ROOT))),
        text("bare base64, wrapped", CLEAN.replaceAll("-----.*\n", "")),
        text("bare base64 of PKCS#7, quoted", '"' + base64(bundle) + '"'),
        text("bare base64 of a PEM file", base64(utf8(CLEAN))),
        encoded("UTF-16LE", "bare base64", BOM + base64(bundle)),
        text("OpenSSL's trusted form", FIRST + trusted(new byte[0])),
        text("OpenSSL's trusted form, for clients", FIRST + trusted(forClients)));
  }

  @ParameterizedTest
  @MethodSource({"layouts", "encodings", "surroundings", "containers"})
  void everyFormGivesTheSameCertificatesWhereverItIsRead(byte[] content, @TempDir Path folder)
      throws Exception {
    Path file = Files.write(folder.resolve("certificates"), content);
    PkiRealm.Builder realm = PkiRealm.builder("staff").certificateAuthorities(file);

    assertThat(Certificates.read(content)).containsExactly(CLIENT, ROOT);
    assertThat(Certificates.read(file)).containsExactly(CLIENT, ROOT);
    assertThat(CA.authenticator(realm).authenticate(CA.issue("CN=bob").chain()))
        .isAuthenticatedAs("bob");
  }

  @Test
  void pemKeepsItsOrderEvenWithTheRootFirst() throws Exception {
    assertThat(Certificates.read(utf8(SECOND + FIRST))).containsExactly(ROOT, CLIENT);
  }

  @Test
  void pemTextInsideADerCertificateIsNotTakenForTheFile() throws Exception {
    X509Certificate carrier =
        CA.client("CN=eve").extension("1.2.3.4", false, utf8("\n" + SECOND)).issue().certificate();

    assertThat(Certificates.read(der(carrier))).containsExactly(carrier);
  }

  static Stream<Named<byte[]>> distrust() throws IOException {
    var clients = sequence(KeyPurposeId.id_kp_clientAuth.toOID());
    var servers = sequence(KeyPurposeId.id_kp_serverAuth.toOID());
    return Stream.of(
        named("clients rejected", sequence(new DLTaggedObject(false, 0, clients)).getEncoded()),
        named("only servers trusted", sequence(servers).getEncoded()));
  }

  @ParameterizedTest
  @MethodSource("distrust")
  void certificateThatOpenSslMarksAsNotForClientsIsAnError(byte[] marks) {
    assertThatThrownBy(() -> Certificates.read(utf8(trusted(marks))))
        .isInstanceOf(CertificateException.class)
        .hasMessageContaining("not trusted for client authentication");
  }

  private static String trusted(byte[] marks) {
    return Pem.block("TRUSTED CERTIFICATE", join(der(ROOT), marks));
  }

  private static Named<byte[]> text(String name, String text) {
    return named(name, utf8(text));
  }

  private static Named<byte[]> encoded(String charset, String name, String text) {
    return named(charset + " " + name, text.getBytes(Charset.forName(charset)));
  }

  private static byte[] utf8(String text) {
    return text.getBytes(UTF_8);
  }

  private static String base64(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }
}
