package dev.certrealm.internal.cli;

import static dev.certrealm.support.SettingsFolder.NOW;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.support.LogCapture;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ValidateExpiryTest {
  private static final String WITH_CRL =
      SettingsFolder.staffRealm("certificate_authorities: ca.pem", "revocation.crls: ca.crl");

  @AutoClose private final LogCapture log = LogCapture.start();
  private SettingsFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new SettingsFolder(path);
    folder.ca().crl().write(folder.resolve("ca.crl"));
    TestCertificate server =
        folder.ca().client("CN=soon").validity(NOW, NOW.plus(Duration.ofDays(30))).issue();
    server.writePem(folder.resolve("soon.pem"));
    server.writeKeyPem(folder.resolve("soon.key"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "realms.staff.pinned_certificates: soon.pem",
        "ssl.http: {certificate: soon.pem, key: soon.key}"
      })
  void certificateFailsItFromTheSecondThatItsEndIsWithinTheTime(String yaml) {
    Run run = validate(yaml, "--fail-within", "30d");

    assertThat(run.status()).isOne();
    assertThat(run.out())
        .containsSubsequence(
            "these end too soon or cannot be used:", "'CN=soon'", "2030-07-01T12:00:00Z")
        .doesNotContain("are valid");
    assertThat(validate(yaml, "--fail-within", "2591999s").status()).isZero();
    assertThat(validate(yaml).status()).isZero();
  }

  @Test
  void crlFailsItByItsNextUpdate() {
    Run run = validate(WITH_CRL, "--fail-within", "7d", "--json");

    assertThat(run.status()).isOne();
    assertThat(run.json()).containsEntry("outcome", "expiring");
    assertThat((List<?>) run.json().get("expiring"))
        .singleElement()
        .asString()
        .containsSubsequence("realm staff: crl", "ca.crl", "2030-06-08T12:00:00Z");
    assertThat(validate(WITH_CRL, "--fail-within", "6d").status()).isZero();
  }

  @Test
  void crlThatIsInDateButOfAnotherKeyFailsIt() {
    folder.ca().crl().signedWith(TestCa.create().keyPair()).write(folder.resolve("ca.crl"));

    Run run = validate(WITH_CRL, "--fail-within", "1d");

    assertThat(run.status()).isOne();
    assertThat(run.out()).containsSubsequence("ca.crl", "its signature does not match");
  }

  @Test
  void whatHasEndedAlreadyFailsItAndIsStillWarnedOf() {
    folder.ca().intermediate("CN=Old").expired().issue().writePem(folder.resolve("old.pem"));
    String yaml = "realms.staff: {certificate_authorities: ca.pem, intermediates: old.pem}";

    assertThat(validate(yaml, "--fail-within", "0").status()).isOne();
    assertThat(log.text()).containsSubsequence("WARN", "CN=Old");
  }

  @Test
  void jsonListsWhatEachRealmAndTlsContextHolds() {
    Run run = validate(WITH_CRL + "ssl.http: {certificate: soon.pem, key: soon.key}", "--json");

    assertThat(run.status()).isZero();
    assertThat(run.json()).containsEntry("outcome", "valid").containsEntry("expiring", List.of());
    assertThat((List<?>) run.json().get("realms"))
        .singleElement()
        .extracting("name", "crls")
        .containsExactly(
            "staff",
            List.of(
                Map.of(
                    "use", "crl",
                    "issuer", "CN=Staff CA",
                    "file", folder.resolve("ca.crl").toString(),
                    "next_update", "2030-06-08T12:00:00Z")));
    assertThat((List<?>) run.json().get("ssl"))
        .singleElement()
        .hasFieldOrPropertyWithValue("name", "http")
        .extracting("certificates", InstanceOfAssertFactories.LIST)
        .contains(
            Map.of(
                "use",
                "own",
                "subject",
                "CN=soon",
                "file",
                folder.resolve("soon.pem").toString(),
                "not_after",
                "2030-07-01T12:00:00Z"));
  }

  @Test
  void jsonOfBadSettingsIsOneErrorObject() {
    Run run = validate("realms.staff.certificate_authorities: absent.pem", "--json");

    run.assertMistake("there is no such file");
    assertThat(run.json()).isEqualTo(Map.of("outcome", "error", "message", run.err().strip()));
  }

  private Run validate(String yaml, Object... rest) {
    Path file = folder.write("certrealm.yml", yaml);
    return Run.of(
        Stream.concat(Stream.of("validate", "--config", file, "--at", NOW), Stream.of(rest))
            .toArray());
  }
}
