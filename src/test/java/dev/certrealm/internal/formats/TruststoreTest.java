package dev.certrealm.internal.formats;

import static dev.certrealm.diagnostics.Reason.UNTRUSTED_ISSUER;
import static dev.certrealm.support.Failures.onlyProblemOf;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.internal.formats.Stores.OpenSsl;
import dev.certrealm.support.LogCapture;
import dev.certrealm.support.Pem;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Base64;
import org.bouncycastle.asn1.pkcs.Pfx;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TruststoreTest {
  private static final String PASSWORD = "changeit";
  private static final TestClock CLOCK = TestClock.at(SettingsFolder.NOW);
  private static final TestCa CA = TestCa.create(CLOCK);
  private static final TestCertificate ALICE = CA.issue("CN=alice");
  private static final TestCa KEY_ISSUER = TestCa.create(CLOCK).intermediate("CN=Issuer").issue();
  private static final TestCertificate KEY = KEY_ISSUER.issue("CN=holder");

  @AutoClose private final LogCapture log = LogCapture.start();
  @TempDir private Path folder;

  enum Kind {
    JKS,
    JCEKS,
    PKCS12,
    OPENSSL_MODERN,
    OPENSSL_LEGACY,
    OPENSSL_UNENCRYPTED,
    OPENSSL_NO_MAC;

    byte[] store(String password, @Nullable TestCertificate key, X509Certificate... others)
        throws Exception {
      String style = name().replace("OPENSSL_", "");
      return style.equals(name())
          ? Stores.keytool(name(), password, key, others)
          : Stores.openSsl(OpenSsl.valueOf(style), password, key, others);
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyCertificateOfAStoreWithNoKeyIsAnAnchor(Kind kind) throws Exception {
    byte[] store = kind.store(PASSWORD, null, CA.certificate(), KEY_ISSUER.certificate());

    PkiAuthenticator authenticator = open(store, PASSWORD);

    assertThat(authenticator.authenticate(ALICE.chain())).isAuthenticatedAs("alice");
    assertThat(authenticator.authenticate(KEY.chain())).isAuthenticatedAs("holder");
  }

  @ParameterizedTest
  @EnumSource
  void keysOwnCertificateIsAnAnchorButItsIssuerIsNot(Kind kind) throws Exception {
    PkiAuthenticator authenticator = open(kind.store(PASSWORD, KEY, CA.certificate()), PASSWORD);

    assertThat(authenticator.authenticate(ALICE.chain())).isAuthenticatedAs("alice");
    assertThat(authenticator.authenticate(KEY.chain())).isAuthenticatedAs("holder");
    assertThat(authenticator.authenticate(KEY_ISSUER.issue("CN=sibling").chain()))
        .isRejectedFor(UNTRUSTED_ISSUER);
  }

  @ParameterizedTest
  @EnumSource(names = {"JKS", "PKCS12"})
  void keysIssuerThatIsAlsoATrustedEntryIsAnAnchor(Kind kind) throws Exception {
    byte[] store = kind.store(PASSWORD, KEY, KEY_ISSUER.certificate());

    assertThat(open(store, PASSWORD).authenticate(KEY_ISSUER.issue("CN=sibling").chain()))
        .isAuthenticatedAs("sibling");
  }

  @ParameterizedTest
  @EnumSource
  void storeWithOnlyAKeyAndItsChainIsAnError(Kind kind) throws Exception {
    assertThat(problemOf(kind.store(PASSWORD, KEY), PASSWORD).message())
        .contains("it holds a key", "no trusted certificate");
  }

  @ParameterizedTest
  @EnumSource(names = {"JKS", "PKCS12", "OPENSSL_MODERN"})
  void storeWithNoEntriesIsAnError(Kind kind) throws Exception {
    assertThat(problemOf(kind.store(PASSWORD, null), PASSWORD).message())
        .contains("it holds no certificate");
  }

  @ParameterizedTest
  @EnumSource
  void emptyPasswordOpensAStoreMadeWithOne(Kind kind) throws Exception {
    assertThat(open(kind.store("", null, CA.certificate()), "").authenticate(ALICE.chain()))
        .isAuthenticatedAs("alice");
  }

  // JDK 17 cannot write PKCS#12 with such a password.
  @ParameterizedTest
  @EnumSource(names = "PKCS12", mode = EnumSource.Mode.EXCLUDE)
  void passwordThatIsNotAsciiOpensItsStore(Kind kind) throws Exception {
    String password = "pässwörd-密码";

    assertThat(
            open(kind.store(password, null, CA.certificate()), password)
                .authenticate(ALICE.chain()))
        .isAuthenticatedAs("alice");
  }

  @ParameterizedTest
  @EnumSource
  void wrongAndMissingPasswordsAreToldApart(Kind kind) throws Exception {
    byte[] store = kind.store(PASSWORD, null, CA.certificate());

    Problem wrong = problemOf(store, "guess");

    assertThat(wrong.setting()).isEqualTo("realms.staff.truststore.path");
    assertThat(wrong.message()).endsWith(folder.resolve("store") + ": the password is wrong");
    assertThat(wrong.advice().orElseThrow()).contains("realms.staff.truststore.secure_password");
    assertThat(problemOf(store, "").message()).endsWith("it needs a password, and none is given");
  }

  @ParameterizedTest
  @CsvSource({"PKCS12, changeit", "PKCS12, ''", "OPENSSL_MODERN, changeit", "OPENSSL_LEGACY, ''"})
  void storeWhoseMacWasChangedIsRefused(Kind kind, String password) throws Exception {
    byte[] store = kind.store(password, null, CA.certificate());
    flipLastBitOf(Pfx.getInstance(store).getMacData().getMac().getDigest(), store);

    assertThat(problemOf(store, password).message()).startsWith("cannot open");
  }

  @ParameterizedTest
  @CsvSource({"JKS, changeit", "JKS, ''", "OPENSSL_UNENCRYPTED, pw", "OPENSSL_UNENCRYPTED, ''"})
  void storeWhoseCertificateWasChangedIsRefused(Kind kind, String password) throws Exception {
    byte[] store = kind.store(password, null, CA.certificate());
    // Nothing but the integrity check looks at an anchor's own signature.
    flipLastBitOf(Pem.der(CA.certificate()), store);

    assertThat(problemOf(store, password).message()).startsWith("cannot open");
  }

  @ParameterizedTest
  @EnumSource(names = {"JKS", "PKCS12"})
  void storeCutShortIsCalledDamagedAndItsPasswordNotBlamed(Kind kind) throws Exception {
    byte[] store = kind.store(PASSWORD, null, CA.certificate());

    assertThat(problemOf(Arrays.copyOf(store, store.length / 2), PASSWORD).message())
        .contains("is damaged")
        .doesNotContain("password");
  }

  @ParameterizedTest
  @CsvSource({"OPENSSL_NO_MAC, true", "OPENSSL_MODERN, false"})
  void onlyAStoreWithNoIntegrityCheckGetsAWarning(Kind kind, boolean warns) throws Exception {
    byte[] store = kind.store(PASSWORD, null, CA.certificate());

    open(store, PASSWORD);

    assertThat(log.text().contains("has no integrity check")).isEqualTo(warns);
  }

  @ParameterizedTest
  @EnumSource(names = {"JKS", "PKCS12"})
  void storeSavedAsBase64Opens(Kind kind) throws Exception {
    byte[] text = Base64.getMimeEncoder().encode(kind.store(PASSWORD, null, CA.certificate()));

    assertThat(open(text, PASSWORD).authenticate(ALICE.chain())).isAuthenticatedAs("alice");
  }

  @Test
  void callerMayWipeThePasswordBeforeTheRealmIsBuilt() {
    char[] password = PASSWORD.toCharArray();
    Path file = CA.writePkcs12(folder.resolve("trust.p12"), PASSWORD);
    PkiRealm.Builder realm = PkiRealm.builder("staff").truststore(file, password);

    Arrays.fill(password, '\0');

    assertThat(CA.authenticator(realm).authenticate(ALICE.chain())).isAuthenticatedAs("alice");
  }

  private PkiAuthenticator open(byte[] store, String password) throws IOException {
    Path file = Files.write(folder.resolve("store"), store);
    return CA.authenticator(PkiRealm.builder("staff").truststore(file, password.toCharArray()));
  }

  private Problem problemOf(byte[] store, String password) {
    return onlyProblemOf(() -> open(store, password));
  }

  private static void flipLastBitOf(byte[] part, byte[] whole) {
    int start = new String(whole, ISO_8859_1).indexOf(new String(part, ISO_8859_1));
    assertThat(start).isNotNegative();
    whole[start + part.length - 1] ^= 1;
  }
}
