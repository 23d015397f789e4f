package dev.certrealm.config;

import static dev.certrealm.support.SettingsFolder.staffRealm;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.certrealm.diagnostics.Problem;
import dev.certrealm.support.Failures;
import dev.certrealm.support.LogCapture;
import dev.certrealm.support.RunningServer;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.tls.Loopback;
import dev.certrealm.tls.TlsConfig;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.bouncycastle.asn1.ASN1OctetString;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The two keys that widen which clients a handshake takes. */
class ContextRulesTest {
  private static final String QC_STATEMENTS = "1.3.6.1.5.5.7.1.3";
  private static final String USAGES = "extended_key_usage_any_of: [clientAuth, serverAuth]";
  private static final String CRITICAL = "accepted_critical_extensions: " + QC_STATEMENTS;
  private static final String OWN_TRUST = "certificate_authorities: ca.pem";

  private SettingsFolder folder;
  private String https;

  @BeforeEach
  void makeFolder(@TempDir Path temp) {
    folder = new SettingsFolder(temp);
    https = RunningServer.httpsSettings(folder);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          extended_key_usage_any_of    | [clientAuth, webAuth] | 'webAuth' is not an OID      | serverAuth
          extended_key_usage_any_of    | []                    | it is set but empty          | remove it
          accepted_critical_extensions | [qcStatements]        | 'qcStatements' is not an OID | dotted OID
          accepted_critical_extensions | [1.3.6.]              | '1.3.6.' is not an OID       | dotted OID
          """)
  void badValueIsReportedOnceWithItsKeyAndLine(
      String key, String value, String message, String advice) {
    Problem problem = folder.onlyProblemOf(context(key + ": " + value));

    assertThat(problem.setting()).isEqualTo("ssl.http." + key);
    assertThat(problem.line()).hasValue(6);
    assertThat(problem.message()).isEqualTo(message);
    assertThat(problem.advice().orElseThrow()).contains(advice);
  }

  @Test
  void builderReportsBadValuesUnderTheSameKeys() {
    TlsConfig.Builder tls =
        TlsConfig.builder("api")
            .certificateAuthorities(folder.resolve("ca.pem"))
            .extendedKeyUsageAnyOf()
            .acceptedCriticalExtensions("qcStatements");

    assertThat(Failures.failureOf(tls::build).problems())
        .extracting(Problem::toString)
        .containsExactly(
            "ssl.api.extended_key_usage_any_of: it is set but empty",
            "ssl.api.accepted_critical_extensions: 'qcStatements' is not an OID");
  }

  @Test
  void contextDoesNotTakeOnWhatARealmAllows() throws Exception {
    String realm = staffRealm(OWN_TRUST, USAGES, CRITICAL);
    TestCertificate bob = needingBothKeys(folder.ca());

    for (String half : List.of(USAGES, CRITICAL)) {
      try (RunningServer server = new RunningServer(folder.load(realm + context(half)))) {
        assertThat(server.config().authenticator().authenticate(bob.chain()))
            .isAuthenticatedAs("bob");
        assertThatIOException().isThrownBy(() -> whoAmI(server, bob));
        assertThat(whoAmI(server, folder.alice()).statusCode()).isEqualTo(200);
      }
    }
  }

  @Test
  void realmWithItsOwnTrustDoesNotTakeOnWhatAContextAllows() throws Exception {
    String yaml = staffRealm(OWN_TRUST, CRITICAL) + context(USAGES, CRITICAL);

    try (RunningServer server = new RunningServer(folder.load(yaml))) {
      assertThat(whoAmI(server, needingBothKeys(folder.ca())).statusCode()).isEqualTo(401);
    }
  }

  @Test
  void realmWithNoTrustFollowsTheContextsKeysBeforeAndAfterAReload() throws Exception {
    String yaml = "reload.interval: off\n" + staffRealm("order: 0") + context(USAGES, CRITICAL);
    TestCa next = TestCa.root("CN=Next CA", folder.clock()).issue();

    try (RunningServer server = new RunningServer(folder.load(yaml))) {
      assertThat(whoAmI(server, needingBothKeys(folder.ca())).body())
          .contains("\"username\":\"bob\"");

      next.writePem(folder.resolve("ca.pem"));
      assertThat(server.config().reload()).isEmpty();

      assertThat(whoAmI(server, needingBothKeys(next)).body()).contains("\"username\":\"bob\"");
    }
  }

  @Test
  void criticalDistributionPointsPassAHandshakeOnlyOnceAccepted() throws Exception {
    TestCa ca = folder.ca();
    String points = "2.5.29.31";
    X509Certificate plain =
        ca.client("CN=x").crlDistributionPoint("http://crl.invalid/ca.crl").issue().certificate();
    byte[] value = ASN1OctetString.getInstance(plain.getExtensionValue(points)).getOctets();
    SSLContext client = ca.sslContext(ca.client("CN=bob").extension(points, true, value).issue());

    try (PkiConfig strict = folder.load(https);
        PkiConfig accepting = folder.load(context("accepted_critical_extensions: " + points))) {
      assertThat(Loopback.connect(client, strict.tls("http").sslContext()).server().failure())
          .hasMessageContainingAll(points, "accepted_critical_extensions");
      assertThat(Loopback.connect(client, accepting.tls("http").sslContext()).server().peer())
          .isNotNull();
    }
  }

  @Test
  void loaderTakesTheKeysAndTheyReplaceItsDefaults() throws Exception {
    TlsConfig tls =
        TlsLoader.under("ssl.http")
            .clock(folder.clock())
            .defaults(defaults -> defaults.extendedKeyUsageAnyOf("clientAuth"))
            .load(
                folder.write("tls.yml", context("extended_key_usage_any_of: serverAuth", CRITICAL)))
            .orElseThrow();
    TestCa ca = folder.ca();

    assertThat(
            Loopback.connect(ca.sslContext(needingBothKeys(ca)), tls.sslContext()).server().peer())
        .isNotNull();
    assertThat(Loopback.connect(ca.sslContext(folder.alice()), tls.sslContext()).server().failure())
        .hasMessageContaining("lacks serverAuth");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          extended_key_usage_any_of: [clientAuth, serverAuth] | enabled: true                         | only usage is serverAuth; add that to the context's extended_key_usage_any_of
          extended_key_usage: [smartcardLogon]                | enabled: true                         | only usage is smartcardLogon;
          enabled: true                                       | extended_key_usage_any_of: serverAuth | only usage is clientAuth;
          accepted_critical_extensions: [2.999.1, 2.999.2]    | accepted_critical_extensions: 2.999.1 | extension 2.999.2; add that to the context's accepted_critical_extensions
          """)
  void loadingWarnsWhereARealmAdmitsMore(String ofRealm, String ofContext, String gap) {
    assertThat(warningsOf(staffRealm(OWN_TRUST, ofRealm) + context(ofContext)))
        .singleElement()
        .asString()
        .contains("WARN", "realm 'staff'", "context 'http'", gap);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          enabled: true                                    | enabled: true
          enabled: true                                    | extended_key_usage_any_of: [clientAuth, serverAuth]
          enabled: true                                    | accepted_critical_extensions: 2.999.1
          extended_key_usage_any_of: serverAuth            | extended_key_usage_any_of: 1.3.6.1.5.5.7.3.1
          extended_key_usage_any_of: anyExtendedKeyUsage   | enabled: true
          extended_key_usage: [clientAuth, smartcardLogon] | enabled: true
          accepted_critical_extensions: 2.999.1            | accepted_critical_extensions: 2.999.1
          accepted_critical_extensions: 2.5.29.19          | enabled: true
          extended_key_usage_any_of: serverAuth            | verification_mode: none
          """)
  void loadingIsSilentWhereTheContextTakesAllThatTheRealmDoes(String ofRealm, String ofContext) {
    assertThat(warningsOf(staffRealm(OWN_TRUST, ofRealm) + context(ofContext))).isEmpty();
  }

  @Test
  void onlyContextsThatAskForCertificatesAreNamed() {
    String yaml =
        staffRealm(OWN_TRUST, USAGES)
            + https.replace("optional", "none")
            + "ssl.transport.certificate_authorities: ca.pem";

    assertThat(warningsOf(yaml)).singleElement().asString().contains("context 'transport'");
  }

  @Test
  void realmWithNoTrustGetsNoWarning() {
    assertThat(
            warningsOf(staffRealm("order: 0") + context("extended_key_usage_any_of: serverAuth")))
        .isEmpty();
  }

  /** Returns the settings of {@code ssl.http}, with these lines from line 6 on. */
  private String context(String... lines) {
    return https + String.join("\n", lines).indent(2);
  }

  private List<String> warningsOf(String yaml) {
    return LogCapture.during(() -> folder.load(yaml).close())
        .lines()
        .filter(line -> line.contains("admits what the handshake"))
        .toList();
  }

  private static TestCertificate needingBothKeys(TestCa ca) {
    return ca.client("CN=bob")
        .extendedKeyUsage("serverAuth")
        .extension(QC_STATEMENTS, true, new byte[] {0x30, 0})
        .issue();
  }

  private HttpResponse<String> whoAmI(RunningServer server, TestCertificate client)
      throws Exception {
    return server.caller(folder.ca().sslContext(client)).whoAmI();
  }
}
