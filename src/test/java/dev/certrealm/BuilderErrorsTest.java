package dev.certrealm;

import static dev.certrealm.Der.NAME_CONSTRAINTS;
import static dev.certrealm.Der.PRIVATE_OID;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.Problem;
import dev.certrealm.principal.SanKind;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.revocation.RevocationChecker.Source;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class BuilderErrorsTest {
  private final TestCa ca = TestCa.create(TestClock.create());

  @Test
  void authenticatorWithoutARealmIsAnError() {
    assertThatThrownBy(PkiAuthenticator.builder()::build)
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContaining("no realm");
  }

  @Test
  void twoRealmsOfOneNameAreAnError() {
    assertThatThrownBy(() -> ca.authenticator(ca.realm("staff"), ca.realm("staff")))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContaining("realms.staff: two realms have this name");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " ", "_reserved", "two\nlines"})
  void realmNameThatIsBlankReservedOrUnprintableIsAnError(String name) {
    assertThat(problemsOf(ca.realm(name))).singleElement().asString().contains("a realm's name");
  }

  @Test
  void realmWithNothingToTrustIsAnErrorRatherThanTrustInTheTlsLayer() {
    assertThat(problemsOf(PkiRealm.builder("staff")))
        .singleElement()
        .asString()
        .contains("it trusts nothing");
  }

  @Test
  void secondValueForARestrictionIsAnErrorAndLiftsNothing() {
    try (RevocationChecker checker = RevocationChecker.builder().fetch(Source.OCSP).build()) {
      PkiRealm.Builder realm =
          ca.realm("staff")
              .revocation(checker)
              .revocation(checker)
              .extendedKeyUsage("smartcardLogon")
              .extendedKeyUsage("clientAuth")
              .acceptedPolicies(PRIVATE_OID + ".1")
              .acceptedPolicies(PRIVATE_OID + ".2");

      assertThat(problemsOf(realm))
          .allMatch(problem -> problem.message().equals("it is set twice"))
          .extracting(Problem::setting)
          .containsExactly(
              "realms.staff.revocation",
              "realms.staff.extended_key_usage",
              "realms.staff.policies.accepted");
    }
  }

  static Stream<Arguments> badSettings() {
    return Stream.of(
        setting(
            "certificate_authorities",
            "set but empty",
            realm -> PkiRealm.builder("staff").certificateAuthorities(List.of())),
        setting(
            "certificate_authorities",
            "absent.pem",
            realm -> realm.certificateAuthorities(Path.of("absent.pem"))),
        setting(
            "pinned_certificates", "set but empty", realm -> realm.pinnedCertificates(List.of())),
        setting("intermediates", "set but empty", realm -> realm.intermediates(List.of())),
        setting("extended_key_usage", "set but empty", realm -> realm.extendedKeyUsage()),
        setting(
            "extended_key_usage", "'clientAuht'", realm -> realm.extendedKeyUsage("clientAuht")),
        setting("policies.accepted", "set but empty", realm -> realm.acceptedPolicies()),
        setting(
            "policies.accepted", "'gold' is not an OID", realm -> realm.acceptedPolicies("gold")),
        setting("username_rdn_name", "'nickname'", realm -> realm.usernameRdnName("nickname")),
        setting("username_rdn_oid", "'CN' is not an OID", realm -> realm.usernameRdnOid("CN")),
        setting(
            "username_pattern", "not a regular expression", realm -> realm.usernamePattern("CN=(")),
        setting("username_pattern", "has no group", realm -> realm.usernamePattern("CN=.*")),
        setting(
            "username_rdn_oid",
            "together with username_rdn_name",
            realm -> realm.usernameRdnName("CN").usernameRdnOid("2.5.4.3")),
        setting(
            "username_san",
            "together with username_rdn_name",
            realm -> realm.usernameRdnName("UID").usernameSan(SanKind.DNS)));
  }

  @ParameterizedTest(name = "{0}: {1}")
  @MethodSource("badSettings")
  void badSettingIsNamedWithItsFault(
      String key, String fault, UnaryOperator<PkiRealm.Builder> change) {
    assertOneProblem(change.apply(ca.realm("staff")), key, fault);
  }

  static Stream<Arguments> tuning() {
    X509Certificate any = TestCa.create(TestClock.create()).certificate();
    String fault = "relies on the TLS layer";
    return Stream.of(
        setting("intermediates", fault, realm -> realm.intermediates(List.of(any))),
        setting("extended_key_usage", fault, realm -> realm.extendedKeyUsage("clientAuth")),
        setting("allow_legacy_algorithms", fault, realm -> realm.allowLegacyAlgorithms(true)),
        setting("policies.accepted", fault, realm -> realm.acceptedPolicies(PRIVATE_OID)),
        setting("policies.require_explicit", fault, realm -> realm.requireExplicitPolicy(true)),
        setting("policies.inhibit_mapping", fault, realm -> realm.inhibitPolicyMapping(true)),
        setting("policies.inhibit_any", fault, realm -> realm.inhibitAnyPolicy(true)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("tuning")
  void tuningARealmThatReliesOnTheTlsLayerIsAnError(
      String key, String fault, UnaryOperator<PkiRealm.Builder> change) {
    assertOneProblem(change.apply(PkiRealm.builder("staff").trustTlsLayer()), key, fault);
  }

  @Test
  void ownTrustBesideTrustInTheTlsLayerIsAnError() {
    assertThat(problemsOf(ca.realm("staff").trustTlsLayer()))
        .singleElement()
        .asString()
        .contains("trustTlsLayer()");
  }

  @Test
  void storeBesideCertificateAuthoritiesIsAnError(@TempDir Path folder) {
    Path store = ca.writePkcs12(folder.resolve("trust.p12"), "sesame");

    assertOneProblem(
        ca.realm("staff").truststore(store, "sesame".toCharArray()),
        "truststore.path",
        "together with certificate_authorities");
  }

  @Test
  void wrongStorePasswordIsSaidButNotShown(@TempDir Path folder) {
    Path store = ca.writePkcs12(folder.resolve("trust.p12"), "sesame");

    assertThatThrownBy(PkiRealm.builder("staff").truststore(store, "barley".toCharArray())::build)
        .hasMessageContainingAll("trust.p12", "the password is wrong")
        .hasMessageNotContaining("barley");
  }

  @Test
  void malformedAnchorIsAnError() {
    TestCa broken =
        TestCa.root("CN=Broken CA", ca.clock())
            .extension(NAME_CONSTRAINTS, false, Der.nothing())
            .issue();

    assertOneProblem(
        broken.realm("staff"), "certificate_authorities", "'CN=Broken CA' is malformed");
  }

  @Test
  void allProblemsOfARealmAreReportedAtOnce() {
    PkiRealm.Builder realm =
        ca.realm("staff").acceptedPolicies("gold").extendedKeyUsage("none").usernamePattern("(");

    assertThat(problemsOf(realm))
        .extracting(Problem::setting)
        .containsExactlyInAnyOrder(
            "realms.staff.policies.accepted",
            "realms.staff.extended_key_usage",
            "realms.staff.username_pattern");
  }

  @Test
  void nullIsRefusedAtTheSetter() {
    assertThatNullPointerException().isThrownBy(() -> PkiRealm.builder(null)).withMessage("name");
    assertThatNullPointerException()
        .isThrownBy(() -> ca.realm("staff").usernamePattern(null))
        .withMessage("regex");
    assertThatNullPointerException()
        .isThrownBy(() -> PkiAuthenticator.builder().realm(null))
        .withMessage("realm");
    assertThatNullPointerException()
        .isThrownBy(() -> PkiAuthenticator.builder().clock(null))
        .withMessage("clock");
    assertThatNullPointerException()
        .isThrownBy(() -> PkiAuthenticator.builder().listener(null))
        .withMessage("listener");
  }

  private static Arguments setting(
      String key, String fault, UnaryOperator<PkiRealm.Builder> change) {
    return arguments(key, fault, change);
  }

  private static void assertOneProblem(PkiRealm.Builder realm, String key, String fault) {
    List<Problem> problems = problemsOf(realm);
    assertThat(problems).extracting(Problem::setting).containsExactly("realms.staff." + key);
    assertThat(problems.get(0).message()).contains(fault);
  }

  private static List<Problem> problemsOf(PkiRealm.Builder realm) {
    return assertThatExceptionOfType(ConfigurationException.class)
        .isThrownBy(realm::build)
        .actual()
        .problems();
  }
}
