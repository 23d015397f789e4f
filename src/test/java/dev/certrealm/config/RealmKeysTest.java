package dev.certrealm.config;

import static dev.certrealm.diagnostics.Reason.EXPIRED;
import static dev.certrealm.diagnostics.Reason.KEY_USAGE;
import static dev.certrealm.diagnostics.Reason.POLICY;
import static dev.certrealm.diagnostics.Reason.WEAK_ALGORITHM;
import static dev.certrealm.support.SettingsFolder.staffRealm;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each realm key reaches its builder, and takes only values of its type. */
class RealmKeysTest {
  private static final String TRUST = "certificate_authorities: ca.pem";

  private SettingsFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new SettingsFolder(path);
  }

  @ParameterizedTest
  @CsvSource({
    "username_rdn_name: uid, a1",
    "username_rdn_oid: 2.5.4.11, Research",
    "username_san: EMAIL, alice@example.org",
    "username_pattern: CN=(.{3}), ali"
  })
  void userNameComesFromWhereTheKeySays(String line, String name) {
    assertThat(folder.aliceUnder(staffRealm(TRUST, line))).isAuthenticatedAs(name);
  }

  @Test
  void pinnedCertificateAdmitsItselfAlone() {
    folder.alice().writePem(folder.resolve("alice.pem"));
    String yaml = staffRealm("pinned_certificates: [alice.pem, ca.pem]");

    assertThat(folder.aliceUnder(yaml)).isAuthenticated();
    assertThat(authenticate(yaml, folder.ca().issue("CN=bob"))).isRejected();
  }

  @Test
  void intermediatesCompleteAChain() {
    TestCa issuer = folder.ca().intermediate("CN=Issuer").issue();
    issuer.writePem(folder.resolve("issuer.pem"));

    try (PkiConfig config = folder.load(staffRealm(TRUST, "intermediates: issuer.pem"))) {
      assertThat(config.authenticator().authenticate(List.of(issuer.issue("CN=bob").certificate())))
          .isAuthenticatedAs("bob");
    }
  }

  @Test
  void usageAndPolicyKeysRestrictWhoGetsIn() {
    String policy = "policies.accepted: 1.2.3";

    assertThat(folder.aliceUnder(staffRealm(TRUST, "extended_key_usage: smartcardLogon")))
        .isRejectedFor(KEY_USAGE);
    assertThat(folder.aliceUnder(staffRealm(TRUST, policy))).isRejectedFor(POLICY);
    assertThat(folder.aliceUnder(staffRealm(TRUST, policy, "policies.require_explicit: false")))
        .isAuthenticated();
  }

  @Test
  void legacyAlgorithmsPassOnlyWhereAllowed() {
    TestCertificate old = folder.ca().client("CN=old").signatureAlgorithm("SHA1withECDSA").issue();

    assertThat(authenticate(staffRealm(TRUST, "allow_legacy_algorithms: False"), old))
        .isRejectedFor(WEAK_ALGORITHM);
    assertThat(authenticate(staffRealm(TRUST, "allow_legacy_algorithms: TRUE"), old))
        .isAuthenticated();
  }

  @Test
  void storeTypeComesFromTheContentWhateverTheKeySays() {
    folder.ca().writePkcs12(folder.resolve("trust.jks"), "");

    assertThat(
            folder.aliceUnder(
                staffRealm("truststore: {path: trust.jks, type: jks, algorithm: PKIX}")))
        .isAuthenticated();
  }

  @Test
  void realmsAreTriedInTheFilesOrderUnlessTheyHaveTheirOwn() {
    String yaml = "realms:\n  z: {" + TRUST + "%s}\n  a: {" + TRUST + "%s}";

    assertThat(folder.aliceUnder(yaml.formatted("", ""))).hasRealm("z");
    assertThat(folder.aliceUnder(yaml.formatted(", order: 10", ", order: 9"))).hasRealm("a");
  }

  @ParameterizedTest
  @CsvSource({"order: 1, the realm a has the same order", "'', another realm has an order"})
  void orderThatIsSharedOrMissingIsAnError(String second, String cause) {
    Problem problem =
        folder.onlyProblemOf(
            "realms:\n  a: {%s, order: 1}\n  b: {%s, %s}".formatted(TRUST, TRUST, second));

    assertThat(problem.setting()).isEqualTo("realms.b.order");
    assertThat(problem.message()).contains(cause);
  }

  @Test
  void disabledRealmIsNotLoadedAndClashesWithNothing() {
    String yaml =
        """
        realms:
          old: {enabled: false, order: 1, certificate_authorities: absent.pem}
          staff: {order: 1, certificate_authorities: ca.pem}
        """;

    assertThat(folder.aliceUnder(yaml)).hasRealm("staff");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cache.ttl: 0",
        "cache.ttl: 500ms",
        "cache.ttl: 20m",
        "cache.ttl: 1H",
        "cache.ttl: 7d",
        "cache.max_users: 0",
        "order: -2147483648",
        "order: 2147483647",
        "delegation.enabled: true"
      })
  void valueOfTheRightTypeLoads(String line) {
    assertThat(folder.aliceUnder(staffRealm(TRUST, line))).isAuthenticated();
  }

  @ParameterizedTest
  @CsvSource({
    "enabled, yes, write true or false",
    "delegation.enabled, 1, write true or false",
    "order, 1.5, is not a whole number",
    "order, 2147483648, is not a whole number",
    "order, [1], a list or a map where one value belongs",
    "cache.max_users, -1, write 0 or more",
    "cache.ttl, 20, is not a duration",
    "cache.ttl, -1s, is not a duration",
    "cache.ttl, 1M, is not a duration",
    "cache.ttl, 999999999999d, write a shorter one",
    "username_san, ip, write email or upn or dns or uri",
    "username_pattern, CN=.*, has no group",
    "username_pattern, {a: b}, it has keys below it",
    "intermediates, -----BEGIN CERTIFICATE-----, PEM text where a path belongs",
    "truststore.type, JKS, truststore.path is not"
  })
  void valueOfTheWrongTypeIsAnErrorAtItsLine(String key, String value, String explanation) {
    assertThat(folder.failureOf(staffRealm(TRUST, key + ": " + value)))
        .hasMessageContainingAll(
            "1 problem", "realms.staff." + key + ": ", "(line 4)", explanation);
  }

  @Test
  void delegationWithNoTrustOfTheRealmsOwnIsAnError() {
    assertThat(folder.failureOf(staffRealm("delegation.enabled: true")))
        .hasMessageContaining("realms.staff.delegation.enabled: it needs a realm with trust");
  }

  @Test
  void loadersClockAndListenersReachTheAuthenticator() {
    List<AuthenticationResult> seen = new ArrayList<>();
    folder.loader().listener(seen::add);
    folder.clock().advance(Duration.ofDays(366));

    AuthenticationResult result = folder.aliceUnder(staffRealm(TRUST));

    assertThat(result).isRejectedFor(EXPIRED);
    assertThat(seen).containsExactly(result);
  }

  private AuthenticationResult authenticate(String yaml, TestCertificate client) {
    try (PkiConfig config = folder.load(yaml)) {
      return config.authenticator().authenticate(client.chain());
    }
  }
}
