package dev.certrealm;

import static dev.certrealm.revocation.RevocationChecker.Source.OCSP;
import static dev.certrealm.support.SettingsFolder.staffRealm;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiStatus.Health;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.internal.ocsp.ScriptedAnswer;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.support.LogCapture;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.support.ScriptedServer;
import dev.certrealm.testing.CrlBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What an operator can ask a running service. */
class StatusTest extends RevocationFixture {
  private PkiConfig load(String yaml) throws IOException {
    return closing(
        PkiConfig.loader()
            .clock(clock)
            .load(Files.writeString(folder.resolve("certrealm.yml"), yaml)));
  }

  @Test
  void verdictFollowsACaToItsEndAndASnapshotDoesNot() {
    TestCa brief =
        TestCa.root("CN=Brief", clock).validity(NOW, NOW.plus(DAY.multipliedBy(40))).issue();
    PkiAuthenticator authenticator = brief.authenticator();
    PkiStatus first = authenticator.status();

    clock.advance(DAY.multipliedBy(10));
    assertThat(authenticator.status().health()).isEqualTo(Health.WARNING);
    assertThat(authenticator.status().causes())
        .singleElement()
        .asString()
        .contains("CN=Brief", "within 30 days");
    clock.advance(DAY.multipliedBy(31));
    assertThat(authenticator.status().health()).isEqualTo(Health.FAILING);

    assertThat(first.health()).isEqualTo(Health.OK);
    assertThat(first.causes()).isEmpty();
    assertThat(first.certificates())
        .singleElement()
        .extracting(PkiStatus.Certificate::expiry)
        .isEqualTo(NOW.plus(DAY.multipliedBy(40)));
  }

  @Test
  void ocspSignerIsWatchedToo() {
    Path signer =
        TestCa.root("CN=Responder", clock)
            .validFor(DAY)
            .issue()
            .writePem(folder.resolve("signer.pem"));

    assertThat(under(fetching(OCSP).ocspSigners(signer)).status().causes())
        .singleElement()
        .asString()
        .contains("CN=Responder", "within 30 days");
  }

  @Test
  void expiredCaBesideAValidOneIsOnlyAWarning() {
    PkiRealm.Builder realm =
        ca.realm("test")
            .certificateAuthorities(TestCa.root("CN=Old", clock).expired().issue().chain());

    assertThat(ca.authenticator(realm).status().health()).isEqualTo(Health.WARNING);
  }

  @Test
  void caThatComesNearItsEndIsLoggedOnceADay() {
    TestCa brief =
        TestCa.root("CN=Brief", clock).validity(NOW, NOW.plus(DAY.multipliedBy(40))).issue();
    PkiAuthenticator authenticator = brief.authenticator();
    List<X509Certificate> chain = brief.issue("CN=alice").chain();

    try (LogCapture log = LogCapture.start()) {
      for (int hour = 0; hour < 12 * 24; hour++) {
        authenticator.authenticate(chain);
        clock.advance(HOUR);
      }
      assertThat(log.text().lines())
          .filteredOn(line -> line.contains("'CN=Brief' expires within 30 days"))
          .hasSize(2);
    }
  }

  @Test
  void tlsContextIsListedAndWatchedWithNoRequest() throws Exception {
    TestCertificate server = ca.server().validity(NOW, NOW.plus(DAY.multipliedBy(40))).issue();
    server.writePem(folder.resolve("server.pem"));
    server.writeKeyPem(folder.resolve("server.key"));
    PkiConfig config =
        load("ssl.http: {certificate: server.pem, key: server.key}\nreload.interval: 1s");
    assertThat(config.status().certificates())
        .first()
        .satisfies(
            own -> {
              assertThat(own.owner()).isEqualTo("ssl.http");
              assertThat(own.file()).hasValue(folder.resolve("server.pem"));
            });

    try (LogCapture log = LogCapture.start()) {
      clock.advance(DAY.multipliedBy(41));
      await(() -> log.text().contains("server.pem expired at"));
    }
    assertThat(config.status().health()).isEqualTo(Health.FAILING);
    assertThat(config.status().causes())
        .contains("ssl.http: none of its own certificates is in date");
  }

  @Test
  void failedReloadIsListedUntilItsFileIsMended() throws IOException {
    Path file = ca.writePem(folder.resolve("ca.pem"));
    PkiConfig config = load(staffRealm("certificate_authorities: ca.pem") + "reload.interval: off");

    Files.writeString(file, "<html>");
    config.reload();
    assertThat(config.status().failedReloads())
        .singleElement()
        .extracting(PkiStatus.FailedReload::unit)
        .isEqualTo("the trust of realms.staff");
    assertThat(config.authenticator().status().toString()).startsWith("WARNING").contains("ca.pem");

    ca.writePem(file);
    config.reload();
    assertThat(config.status().health()).isEqualTo(Health.OK);
  }

  @Test
  void staleCrlFailsTheRealmOnlyWhereNothingElseClears() {
    CrlBuilder crl = ca.crl().validity(NOW, NOW.plus(HOUR));
    PkiAuthenticator strict = under(files(crl));
    List<PkiAuthenticator> lenient =
        List.of(
            under(files(crl).grace(DAY)),
            under(files(crl).fetch(OCSP)),
            under(files(crl).onUnknown(RevocationChecker.OnUnknown.ALLOW)));

    clock.advance(HOUR);
    assertThat(strict.status().health()).isEqualTo(Health.OK);
    assertThat(strict.status().revocationSources().get(0).age()).hasValue(HOUR);
    clock.advance(HOUR);
    assertThat(strict.status().health()).isEqualTo(Health.FAILING);
    assertThat(strict.status().causes())
        .anyMatch(cause -> cause.contains("1.crl") && cause.contains("stale"));
    assertThat(lenient).extracting(each -> each.status().health()).containsOnly(Health.WARNING);
  }

  @Test
  void crlFileThatIsInDateButClearsNobodyIsAWarning() {
    CrlBuilder weak = ca.crl().signatureAlgorithm("SHA1withECDSA");
    CrlBuilder forged = ca.crl().signedWith(TestCa.create().keyPair());

    assertThat(under(files(weak)).status().toString()).contains("WARNING", "1.crl", "allow_sha1");
    assertThat(under(files(forged)).status().toString()).contains("WARNING", "2.crl", "signature");
    assertThat(under(files(weak).allowSha1(true)).status().health()).isEqualTo(Health.OK);
  }

  @Test
  @Tag("sockets")
  void staleCrlInABundleIsAWarningIfItsCaIsListedAndHasNoOther() {
    TestCa other = TestCa.root("CN=Other Root", clock).issue();
    ByteArrayOutputStream bundle = new ByteArrayOutputStream();
    bundle.writeBytes(other.crl().validFor(HOUR).encode());
    bundle.writeBytes(ca.crl().encode());
    ScriptedServer server = closing(new ScriptedServer());
    server.serves(bundle.toByteArray());
    clock.advance(DAY);
    PkiAuthenticator lacking =
        under(
            RevocationChecker.builder().crlUrls(server.url()),
            ca.realm("test").certificateAuthorities(other.chain()));
    PkiAuthenticator supplied =
        under(
            files(other.crl()).crlUrls(server.url()),
            ca.realm("test").certificateAuthorities(other.chain()));
    PkiAuthenticator indifferent = under(RevocationChecker.builder().crlUrls(server.url()));
    List.of(lacking, supplied, indifferent)
        .forEach(each -> each.authenticate(ca.issue("CN=alice").chain()));

    assertThat(lacking.status().toString()).contains("WARNING", "CN=Other Root", "stale");
    assertThat(lacking.status().revocationSources().get(0).nextUpdate()).hasValue(NOW.plus(HOUR));
    assertThat(supplied.status().health()).isEqualTo(Health.OK);
    assertThat(indifferent.status().health()).isEqualTo(Health.OK);
  }

  @Test
  @Tag("sockets")
  void responderHasItsAgeAndItsLastFault() {
    ScriptedServer server = closing(new ScriptedServer());
    List<X509Certificate> chain =
        ca.client("CN=alice").ocspResponder(server.url() + "?key=secret").issue().chain();
    PkiAuthenticator authenticator = under(fetching(OCSP));
    server.fails(503);
    authenticator.authenticate(chain);
    assertThat(authenticator.status().toString())
        .contains("WARNING", server.url(), "503")
        .doesNotContain("secret");

    clock.advance(HOUR);
    server.runs(new ScriptedAnswer(ca));
    authenticator.authenticate(chain);
    clock.advance(DAY);

    PkiStatus.RevocationSource source = authenticator.status().revocationSources().get(0);
    assertThat(source.age()).hasValue(DAY);
    assertThat(source.lastFault().orElseThrow()).contains("503");
    assertThat(authenticator.status().health()).isEqualTo(Health.OK);
  }
}
