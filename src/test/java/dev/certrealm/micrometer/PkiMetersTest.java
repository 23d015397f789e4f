package dev.certrealm.micrometer;

import static dev.certrealm.support.SettingsFolder.staffRealm;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.support.ScriptedServer;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class PkiMetersTest extends RevocationFixture {
  private final MeterRegistry registry = new SimpleMeterRegistry();

  private double count(String name, String... tags) {
    return registry
        .get("certrealm." + name)
        .tags(tags)
        .meter()
        .measure()
        .iterator()
        .next()
        .getValue();
  }

  @Test
  void resultsAndTheCacheAreCountedOnceWithNoTextFromACertificate() {
    PkiAuthenticator authenticator = ca.authenticator(ca.realm("staff"));
    PkiMeters.of(authenticator).bindTo(registry);
    PkiMeters.of(authenticator).bindTo(registry);
    List<X509Certificate> alice = ca.issue("CN=alice").chain();
    System.gc();

    authenticator.authenticate(alice);
    authenticator.authenticate(alice);
    authenticator.authenticate(ca.client("CN=bob").expired().issue().chain());

    assertThat(count("authentications", "realm", "staff", "reason", "none")).isEqualTo(2);
    assertThat(count("authentications", "realm", "staff", "reason", "EXPIRED")).isEqualTo(1);
    assertThat(count("cache.requests", "result", "hit")).isEqualTo(1);
    assertThat(count("cache.requests", "result", "miss")).isEqualTo(2);
    assertThat(count("cache.size")).isEqualTo(1);
    assertThat(registry.getMeters().stream().map(meter -> meter.getId().toString()))
        .noneMatch(id -> id.matches(".*(alice|bob|Root).*"));
  }

  @Test
  @Tag("sockets")
  void fetchesReloadsAndTheNextExpiryAreShown() throws IOException {
    ScriptedServer server = closing(new ScriptedServer());
    server.serves(ca.crl().validity(NOW, NOW.plus(DAY)).encode());
    Path file = ca.writePem(folder.resolve("ca.pem"));
    String yaml =
        staffRealm(
                "certificate_authorities: ca.pem",
                "revocation: {crls: '" + server.url() + "', timeout: 1m}")
            + "reload.interval: off";
    PkiConfig config =
        closing(
            PkiConfig.loader()
                .clock(clock)
                .load(Files.writeString(folder.resolve("certrealm.yml"), yaml)));
    PkiMeters.of(config).bindTo(registry);
    assertThat(config.authenticator().authenticate(ca.issue("CN=alice").chain())).isAuthenticated();

    Files.writeString(file, "<html>");
    config.reload();
    config.reload();

    assertThat(count("revocation.fetches", "outcome", "success")).isEqualTo(1);
    assertThat(count("revocation.fetches", "outcome", "failure")).isZero();
    assertThat(count("reloads", "outcome", "failure")).isEqualTo(1);
    assertThat(count("expiry", "kind", "crl")).isEqualTo((double) DAY.toSeconds());
    assertThat(count("expiry", "kind", "certificate"))
        .isEqualTo(
            (double) Duration.between(NOW, ca.certificate().getNotAfter().toInstant()).toSeconds());
  }
}
