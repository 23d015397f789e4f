package dev.certrealm.tls;

import static dev.certrealm.support.Failures.failureOf;
import static dev.certrealm.support.Failures.onlyProblemOf;
import static dev.certrealm.support.Failures.traceOf;
import static dev.certrealm.tls.Loopback.connect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.certrealm.diagnostics.Problem;
import dev.certrealm.support.LogCapture;
import dev.certrealm.support.Pem;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class OwnKeysTest {
  private static final char[] NONE = {};

  private final Pki pki = new Pki();
  @TempDir private Path folder;

  @ParameterizedTest
  @EnumSource(names = {"EC_P256", "EC_P384", "ED25519", "RSA_2048"})
  void oneFileServesWithItsCertificatesInAnyOrder(KeyType type) throws Exception {
    TestCa issuing = pki.ca.intermediate("CN=Issuing CA").issue();
    TestCertificate own = issuing.server().keyType(type).issue();
    Path file =
        Files.writeString(
            folder.resolve("all.pem"),
            Pem.of(pki.ca.certificate(), own.certificate(), issuing.certificate())
                + Pem.block("PRIVATE KEY", own.keyPair().getPrivate().getEncoded()));
    TlsConfig tls = pki.client().certificate(file).key(file).build();

    assertThat(
            connect(pki.ca.anonymousContext(), tls.sslContext())
                .client()
                .session()
                .getPeerCertificates())
        .containsExactly(own.certificate(), issuing.certificate(), pki.ca.certificate());
    assertThat(tls.files()).containsExactly(file);
  }

  @ParameterizedTest
  @EnumSource(names = {"EC_P256", "ED25519", "RSA_2048"})
  void keyOfAnotherCertificateStopsTheStart(KeyType type) {
    Path key = pki.ca.server().keyType(type).issue().writeKeyPem(folder.resolve("other.key"));
    Problem problem =
        onlyProblemOf(
            pki.client().certificate(pki.server.writePem(folder.resolve("own.pem"))).key(key)
                ::build);

    assertThat(problem.setting()).isEqualTo("ssl.api.key");
    assertThat(problem.message())
        .contains("other.key", "does not match", "'CN=localhost'", "own.pem");
  }

  @Test
  void oneStoreWithAnEmptyPasswordIsKeyStoreAndTrustStore() throws Exception {
    Path file = store("PKCS12", "", "", Map.of("node", pki.server));
    TlsConfig tls = pki.blank().keystore(file, NONE).truststore(file, NONE).build();

    assertThat(connect(pki.ca.sslContext(pki.alice), tls.sslContext()).server().peer())
        .isEqualTo(pki.alice.certificate());
    assertThat(tls.certificates())
        .allMatch(each -> each.file().equals(Optional.of(file)))
        .extracting(
            TlsCertificate::use, each -> each.alias().orElseThrow(), TlsCertificate::certificate)
        .containsExactly(
            tuple(TlsCertificate.Use.OWN, "node", pki.server.certificate()),
            tuple(TlsCertificate.Use.TRUSTED, "ca", pki.ca.certificate()),
            tuple(TlsCertificate.Use.TRUSTED, "node", pki.server.certificate()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"JKS", "JCEKS", "PKCS12"})
  void wrongStorePasswordAndWrongKeyPasswordAreToldApart(String type) throws Exception {
    Path file = store(type, "outer-secret", "inner-secret", Map.of("node", pki.server));
    char[] outer = "outer-secret".toCharArray();
    char[] inner = "inner-secret".toCharArray();

    assertThat(traceOf(failureOf(pki.client().keystore(file, inner)::build)))
        .contains("ssl.api.keystore.secure_password")
        .doesNotContain("-secret");
    assertThat(traceOf(failureOf(pki.client().keystore(file, outer)::build)))
        .contains("entry 'node'", "ssl.api.keystore.secure_key_password")
        .doesNotContain("-secret");
    assertThat(presentedBy(pki.client().keystore(file, outer, inner).keystoreAlgorithm("PKIX")))
        .isEqualTo(pki.server.certificate());
  }

  @Test
  void filterChoosesAmongTheKeys() throws Exception {
    TestCertificate second = pki.ca.server().issue();
    Path file = store("PKCS12", "", "", Map.of("first", pki.server, "second", second));
    TlsConfig.Builder tls = pki.client().keystore(file, NONE);

    assertThat(presentedBy(tls.keystoreFilter((alias, certificate) -> alias.equals("first"))))
        .isEqualTo(pki.server.certificate());
    assertThat(presentedBy(tls.keystoreFilter((alias, certificate) -> alias.equals("second"))))
        .isEqualTo(second.certificate());
    assertThat(onlyProblemOf(tls.keystoreFilter((alias, certificate) -> false)::build).message())
        .contains("filter keeps none");
  }

  @Test
  void casKeyIsPresentedOnlyIfThereIsNoOther() throws Exception {
    TestCertificate authority = pki.ca.server().pathLength(0).issue();

    assertThat(
            pki.client()
                .keystore(
                    store("PKCS12", "", "", Map.of("http_ca", authority, "http", pki.server)), NONE)
                .build()
                .certificates())
        .filteredOn(each -> each.use() == TlsCertificate.Use.OWN)
        .extracting(TlsCertificate::certificate)
        .containsExactly(pki.server.certificate());
    assertThat(
            presentedBy(
                pki.client().keystore(store("PKCS12", "", "", Map.of("only", authority)), NONE)))
        .isEqualTo(authority.certificate());
  }

  @Test
  void eachMistakeNamesItsSettingAndCause() throws Exception {
    Path pem = pki.server.writePem(folder.resolve("own.pem"));
    Path key = pki.server.writeKeyPem(folder.resolve("own.key"));
    Path store = pki.server.writePkcs12(folder.resolve("own.p12"), "");
    Path trust = pki.ca.writePkcs12(folder.resolve("trust.p12"), "");
    PrivateKey inCode = pki.server.keyPair().getPrivate();
    Map.of(
            "certificate: it is set, but key is not", pki.client().certificate(pem),
            "key: it is set, but certificate is not", pki.client().key(key),
            "keystore.path: it cannot be set together",
                pki.client().certificate(pem).key(key).keystore(store, NONE),
            "truststore.path: it cannot be set together", pki.client().truststore(trust, NONE),
            "no private key with its certificate", pki.client().keystore(trust, NONE),
            "not a JKS or PKCS#12 store", pki.client().keystore(pem, NONE),
            "both in code and in a file", pki.server().keystore(store, NONE),
            "its chain is empty", pki.client().key(inCode, List.of()),
            "certificate_authorities: it is set but empty", pki.blank().certificateAuthorities(),
            "keystore.algorithm: this JVM has no", pki.server().keystoreAlgorithm("Other"))
        .forEach((cause, tls) -> assertThat(onlyProblemOf(tls::build)).asString().contains(cause));
  }

  @Test
  void certificateNearItsEndIsWarnedOf() {
    TestCertificate brief = pki.ca.server().validFor(Duration.ofDays(3)).issue();

    assertThat(
            LogCapture.during(pki.presenting(brief).certificateAuthorities(pki.ca.chain())::build))
        .hasLineCount(1)
        .contains("'CN=localhost'", "expires within 30 days");
  }

  private X509Certificate presentedBy(TlsConfig.Builder tls) throws Exception {
    return connect(pki.ca.anonymousContext(), tls.build().sslContext()).client().peer();
  }

  private Path store(
      String type, String password, String keyPassword, Map<String, TestCertificate> keys)
      throws Exception {
    KeyStore store = KeyStore.getInstance(type);
    store.load(null, null);
    store.setCertificateEntry("ca", pki.ca.certificate());
    for (var entry : keys.entrySet()) {
      TestCertificate own = entry.getValue();
      store.setKeyEntry(
          entry.getKey(),
          own.keyPair().getPrivate(),
          keyPassword.toCharArray(),
          own.chain().toArray(X509Certificate[]::new));
    }
    Path file = folder.resolve("store");
    try (OutputStream out = Files.newOutputStream(file)) {
      store.store(out, password.toCharArray());
    }
    return file;
  }
}
