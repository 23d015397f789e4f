package dev.certrealm.config;

import static dev.certrealm.support.Failures.failureOf;
import static dev.certrealm.support.Failures.onlyProblemOf;
import static dev.certrealm.support.Failures.traceOf;
import static dev.certrealm.tls.Loopback.connect;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.input.Node;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.tls.ClientAuthentication;
import dev.certrealm.tls.RestrictedField;
import dev.certrealm.tls.TlsConfig;
import dev.certrealm.tls.VerificationMode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TlsLoaderTest {
  private SettingsFolder folder;
  private TestCertificate server;
  private TlsLoader loader;

  @BeforeEach
  void writeFiles(@TempDir Path path) {
    folder = new SettingsFolder(path);
    server = folder.ca().server().issue();
    server.writePem(folder.resolve("own.pem"));
    server.writeKeyPem(folder.resolve("own.key"));
    server.writePkcs12(folder.resolve("own.p12"), "hunter2");
    folder.ca().writePkcs12(folder.resolve("trust.p12"), "hunter2");
    loader = under("app.tls");
  }

  @Test
  void everyKeyOfAnElasticsearchFileLoadsAndHolds() throws Exception {
    folder.write("allowed.yml", "trust.subject_name: ['*.test']");
    Path file =
        folder.write(
            "elasticsearch.yml",
            """
            cluster.name: ${NOT_SET}
            xpack.security.http.ssl.enabled: false
            xpack.security.transport.ssl:
              enabled: true
              supported_protocols: [TLSv1.2, TLSv1.1]
              cipher_suites: TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384, TLS_RSA_WITH_AES_128_CBC_SHA
              verification_mode: Certificate
              handshake_timeout: 10s
              keystore: {path: own.p12, type: pkcs12, algorithm: SunX509, password: hunter2}
              keystore.secure_key_password: ${SECRET}
              truststore: {path: trust.p12, type: PKCS12, algorithm: PKIX}
              truststore.secure_password: ${SECRET}
              trust_restrictions: {path: allowed.yml, x509_fields: [subjectAltName.dnsName]}
            """);
    TlsConfig tls = under("xpack.security.transport.ssl.").load(file).orElseThrow();
    TestCertificate node = folder.ca().client("CN=node").dnsName("a.test").issue();

    assertThat(under("xpack.security.http.ssl").load(file)).isEmpty();
    assertThat(tls.name()).isEqualTo("transport");
    assertThat(tls.clientAuthentication()).isEqualTo(ClientAuthentication.REQUIRED);
    assertThat(tls.verificationMode()).isEqualTo(VerificationMode.CERTIFICATE);
    assertThat(
            connect(folder.ca().sslContext(node), tls.sslContext())
                .server()
                .session()
                .getCipherSuite())
        .isEqualTo("TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384");
    assertThat(connect(folder.ca().sslContext(folder.alice()), tls.sslContext()).succeeded())
        .isFalse();
  }

  @Test
  void withNoSettingsTheDefaultsHoldAndNothingIsExplicit() {
    loader.defaults(tls -> tls.clientAuthentication(ClientAuthentication.REQUIRED));
    TlsConfig tls = load("app.tlsx.enabled: false");

    assertThat(tls.clientAuthentication()).isEqualTo(ClientAuthentication.REQUIRED);
    assertThat(List.of(tls.isExplicit(), tls.isTrustExplicit(), tls.hasKey())).containsOnly(false);
    assertThat(load("app.tls.enabled: true").isExplicit()).isTrue();
  }

  @Test
  void keyOrTrustInTheSettingsReplacesTheDefaultWhole() {
    TestCa other = TestCa.create(folder.clock());
    loader.defaults(
        tls ->
            tls.certificateAuthorities(other.chain())
                .keystore(folder.resolve("own.p12"), "hunter2".toCharArray()));

    assertThat(load("app.tls.verification_mode: full").certificates())
        .extracting(each -> each.certificate())
        .containsExactly(server.certificate(), other.certificate());
    TlsConfig tls =
        load("app.tls: {certificate: own.pem, key: own.key, certificate_authorities: ca.pem}");
    assertThat(tls.certificates())
        .extracting(each -> each.certificate())
        .containsExactly(server.certificate(), folder.ca().certificate());
    assertThat(tls.files()).doesNotContain(folder.resolve("own.p12"));
  }

  @Test
  void defaultFilterAndFieldsApplyToWhatTheSettingsName() throws Exception {
    folder.write("allowed.yml", "trust.subject_name: localhost");
    loader.defaults(
        tls ->
            tls.restrictedFields(RestrictedField.DNS_NAME)
                .keystoreFilter((alias, certificate) -> false));

    assertThat(problemOf("app.tls.keystore: {path: own.p12, password: hunter2}").message())
        .contains("filter keeps none");
    TlsConfig client =
        load("app.tls: {certificate_authorities: ca.pem, trust_restrictions.path: allowed.yml}");
    assertThat(connect(client.sslContext(), folder.ca().serverContext()).succeeded()).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"'', ''", "app.tls, app.tls."})
  void mapsLookupsAndSecretSourcesServeUnderAnyPrefix(String prefix, String start) {
    Map<String, Object> settings =
        Map.of(
            start + "keystore.path",
            "own.p12",
            start + "certificate_authorities",
            List.of("ca.pem"));
    TlsLoader any = under(prefix);

    assertThat(onlyProblemOf(() -> any.load(settings, folder.resolve(""))).advice())
        .contains("set " + start + "keystore.secure_password to the store's password");
    any.secrets(
        name ->
            Optional.of("hunter2".toCharArray())
                .filter(secret -> name.equals(start + "keystore.secure_password")));
    assertThat(any.load(settings, folder.resolve("")).orElseThrow().hasKey()).isTrue();
    assertThat(any.loadFrom(settings::get, folder.resolve("")).orElseThrow().files())
        .containsExactly(folder.resolve("own.p12"), folder.resolve("ca.pem"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {verification_mod: none}                               | verification_mod: unknown setting; did you mean
          {verification_mode: off}                               | verification_mode: 'off' is not allowed
          {enabled: maybe}                                       | enabled: 'maybe' is not allowed
          {certificate_authorities: []}                          | certificate_authorities: it is set but empty
          {certificate_authorities: ""}                          | certificate_authorities: it is set but empty
          {certificate: "", key: own.key}                        | certificate: it is set but empty
          {certificate: own.pem}                                 | certificate: it is set, but key is not
          {certificate: own.pem, key: absent.key}                | key: cannot open
          {key_passphrase: hunter2}                              | key_passphrase: it is set, but key is not
          {keystore.password: hunter2}                           | keystore.password: it is set, but keystore.path
          {keystore: {path: own.p12, secure_password: hunter2}}  | keystore.secure_password: a secure setting
          {keystore: {path: own.p12, password: hunter22}}        | keystore.path: cannot open
          {truststore: {path: trust.p12, password: hunter2, secure_password: "${SECRET}"}} | truststore.password: it cannot be set together
          {trust_restrictions.x509_fields: subjectAltName.dnsName} | trust_restrictions.x509_fields: it is set, but
          """)
  void mistakeIsOneProblemWithItsNameAndLine(String yaml, String expected) {
    ConfigurationException failure = failureOf(() -> load("other: 1\napp.tls: " + yaml));

    assertThat(failure.problems())
        .singleElement()
        .asString()
        .startsWith("app.tls." + expected)
        .endsWith("(line 2)");
    assertThat(traceOf(failure)).doesNotContain("hunter2");
  }

  @Test
  void problemsAreReportedTogether() {
    assertThat(
            failureOf(
                    () ->
                        load(
                            "app.tls: {certificate: no.pem, key: no.key, cipher_suites: x,"
                                + " truststore.path: no.p12}"))
                .problems())
        .extracting(Problem::setting)
        .containsExactlyInAnyOrder(
            "app.tls.certificate",
            "app.tls.key",
            "app.tls.cipher_suites",
            "app.tls.truststore.path");
  }

  @Test
  void prefixWithNothingBelowItIsAnError() {
    assertThat(problemOf("app.tls:\ncertificate_authorities: ca.pem").message())
        .contains("holds no TLS settings");
  }

  @Test
  void failingLookupIsAProblem() {
    assertThat(failureOf(() -> loader.loadFrom(name -> List.of().get(0), folder.resolve(""))))
        .hasMessageContaining("the source of settings failed");
  }

  @Test
  void sectionWithASlipGivesNoContext() {
    Problems problems = new Problems();
    Origin origin = Origin.ofMap(folder.resolve(""), Map.of(), name -> Optional.empty());
    Section section =
        new Section("http", "ssl.http", "xpack.security.http.ssl", TlsKeys.TABLE, origin, problems);
    assertThat(TlsSettings.build(section, folder.clock()).orElseThrow().clientAuthentication())
        .isEqualTo(ClientAuthentication.NONE);

    section.put(
        "certificate_authority",
        new Setting(
            "xpack.security.http.ssl.certificate_authority",
            new Node.Scalar("ca.pem", Node.Kind.TEXT, 1),
            1));

    assertThat(TlsSettings.build(section, folder.clock())).isEmpty();
    assertThat(problems.count()).isOne();
  }

  private TlsLoader under(String prefix) {
    return TlsLoader.under(prefix).clock(folder.clock()).environment(Map.of("SECRET", "hunter2"));
  }

  private TlsConfig load(String yaml) {
    return loader.load(folder.write("app.yml", yaml)).orElseThrow();
  }

  private Problem problemOf(String yaml) {
    return onlyProblemOf(() -> load(yaml));
  }
}
