package dev.certrealm.config;

import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.diagnostics.Reason.REVOKED;
import static dev.certrealm.support.SettingsFolder.staffRealm;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Node;
import dev.certrealm.roles.UserProfile;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestResponder;
import dev.certrealm.tls.TlsConfig;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Lists, durations and tags, as other tools write them. */
class ValueFormsTest {
  private static final String TRUST = "certificate_authorities: ca.pem";

  private SettingsFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new SettingsFolder(path);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "revocation.crls.0: other.crl\nrevocation.crls.1: ca.crl",
        "revocation.crls[0]: ca.crl\nrevocation.crls[1]: other.crl",
        "revocation.crls: {0: other.crl, 1: ca.crl}",
        "revocation.crls: {'[0]': other.crl, '[1]': ca.crl}",
        "revocation.crls.7: ca.crl\norder: 1\nrevocation.crls[1]: other.crl"
      })
  void listMayBeGivenByIndexes(String lines) {
    folder.ca().revoke(folder.alice());
    folder.ca().crl().write(folder.resolve("ca.crl"));
    TestCa.create(folder.clock()).crl().write(folder.resolve("other.crl"));

    assertThat(folder.aliceUnder(staffRealm(TRUST, lines))).isRejectedFor(REVOKED);
  }

  @Test
  void propertiesGiveEachOfRevocationsListsByIndexes() {
    try (TestResponder responder = folder.ca().startResponder()) {
      folder.ca().revoke(folder.alice());
      String properties =
          """
          realms.a.certificate_authorities[0]=ca.pem
          realms.a.revocation.fetch[0]=ocsp
          realms.a.revocation.fetch[1]=crl
          realms.a.revocation.ocsp_signers.0=ca.pem
          realms.a.revocation.redirect_hosts.0=localhost
          realms.a.revocation.timeout=PT30S
          realms.a.revocation.refresh=P1D
          realms.a.revocation.ocsp_responder=\
          """;

      assertThat(folder.aliceUnder(folder.write("a.properties", properties + responder.ocspUrl())))
          .isRejectedFor(REVOKED);
    }
  }

  @Test
  void itemsAreInTheOrderOfTheirNumbers() {
    folder.loader().userLookup("early", name -> Optional.of(UserProfile.ofRoles(List.of("a"))));
    folder.loader().userLookup("late", name -> Optional.of(UserProfile.ofRoles(List.of("b"))));

    assertThat(folder.aliceUnder(staffRealm(TRUST, "authorization_realms: {10: late, 9: early}")))
        .hasExactlyRoles("a");
  }

  @Test
  void sourceThatCannotListItsKeysIsAskedForIndexes() {
    Map<String, String> source =
        Map.of("tls.supported_protocols[0]", "TLSv1.2", "tls.certificate_authorities.0", "ca.pem");

    TlsConfig tls =
        TlsLoader.under("tls")
            .clock(folder.clock())
            .loadFrom(source::get, folder.resolve(""))
            .orElseThrow();

    assertThat(tls.serverParameters().getProtocols()).containsExactly("TLSv1.2");
    assertThat(tls.files()).containsExactly(folder.resolve("ca.pem"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "intermediates.0: ca.pem;intermediates[0]: ca.pem | already set",
        "intermediates.0: ca.pem;intermediates: ca.pem | already set",
        "order.0: 1 | where one value belongs",
        "cache.ttl: -PT5M | is not a duration",
        "cache.ttl: PT1H-5M | is not a duration",
        "cache.ttl: P1M | is not a duration",
        "cache.ttl: P999999D | under 290 years",
        "cache.ttl: false | is not a duration",
        "order: !!binary MQ== | YAML tag"
      })
  void doubtfulFormStopsTheStart(String lines, String fact) {
    assertThat(folder.onlyProblemOf(staffRealm(TRUST, lines.replace(';', '\n'))).message())
        .contains(fact);
  }

  @ParameterizedTest
  @ValueSource(strings = {"90m", "PT90M", "PT1H30M", "pt5400s", "P0DT1H30M"})
  void graceLastsAsLongInEitherFormOfDuration(String grace) {
    Instant due = SettingsFolder.NOW.plusSeconds(60);
    folder.ca().crl().validity(SettingsFolder.NOW, due).write(folder.resolve("ca.crl"));
    String yaml = staffRealm(TRUST, "revocation: {crls: ca.crl, grace: " + grace + "}");

    folder.clock().advance(Duration.ofMinutes(90));
    assertThat(folder.aliceUnder(yaml)).hasMetadata("pki_revocation", "stale");
    folder.clock().advance(Duration.ofMinutes(2));
    assertThat(folder.aliceUnder(yaml)).isRejectedFor(REVOCATION_UNKNOWN);
  }

  @Test
  void tagLeavesTheTextAsTyped() {
    String yaml = staffRealm(TRUST, "order: !!int '1'", "enabled: !!bool true");

    assertThat(folder.aliceUnder(yaml + "anonymous.roles: [!!str 007, !!str null]"))
        .hasExactlyRoles("007", "null");
  }

  @Test
  void falseIsOffForTheReloadInterval() throws InputException {
    Origin origin = Origin.ofMap(folder.resolve(""), Map.of(), name -> Optional.empty());
    Value no = new Value("reload.interval", new Node.Scalar("false", Node.Kind.BOOLEAN, 1), origin);

    assertThat(ValueType.INTERVAL.parser().parse(no)).isZero();
    assertThat(folder.aliceUnder(staffRealm(TRUST) + "reload.interval: false")).isAuthenticated();
    assertThat(folder.onlyProblemOf(staffRealm(TRUST) + "reload.interval: true").setting())
        .isEqualTo("reload.interval");
  }
}
