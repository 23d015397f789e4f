package dev.certrealm;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.config.PkiConfig;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.Refusal;
import dev.certrealm.support.Pem;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import dev.certrealm.x509.Certificates;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CacheTest {
  private final TestClock clock = TestClock.at(SettingsFolder.NOW);
  private final TestCa ca = TestCa.create(clock);
  private final TestCa issuer = ca.intermediate("CN=Issuer").issue();
  private final List<X509Certificate> alice = issuer.issue("CN=alice").chain();

  @Test
  void sameBytesAreAHitUntilTheTtlEnds() throws CertificateException {
    PkiAuthenticator authenticator =
        ca.authenticator(ca.realm("staff").cacheTtl(Duration.ofSeconds(10)));
    AuthenticationResult first = authenticator.authenticate(alice);

    clock.advance(Duration.ofMillis(9999));
    assertThat(
            authenticator.authenticate(
                Certificates.read(Pem.of(alice.get(0), alice.get(1)).getBytes(UTF_8))))
        .isSameAs(first);
    clock.advance(Duration.ofMillis(1));
    assertThat(authenticator.authenticate(alice)).isNotSameAs(first).isEqualTo(first);
    assertThat(authenticator.cacheStats()).hasToString("CacheStats[hits=1, misses=2, size=1]");
  }

  @Test
  void answerNeverOutlivesACertificateOnItsPathInEitherDirection() {
    TestCa brief =
        ca.intermediate("CN=Brief")
            .validity(clock.instant(), clock.instant().plusSeconds(5))
            .issue();
    List<X509Certificate> bob = brief.issue("CN=bob").chain();
    PkiAuthenticator authenticator = ca.authenticator();
    clock.advance(Duration.ofMillis(300));
    AuthenticationResult first = authenticator.authenticate(bob);

    clock.set(SettingsFolder.NOW.plusMillis(5999));
    assertThat(authenticator.authenticate(bob)).isAuthenticated().isSameAs(first);
    clock.set(SettingsFolder.NOW.plusSeconds(6));
    assertThat(authenticator.authenticate(bob)).isRejectedFor(Reason.EXPIRED);
    clock.set(SettingsFolder.NOW.minusMillis(1));
    assertThat(authenticator.authenticate(bob)).isRejectedFor(Reason.NOT_YET_VALID);
  }

  @Test
  void keyIsAllThatWasPresented() {
    PkiAuthenticator authenticator = ca.authenticator();
    assertThat(authenticator.authenticate(alice)).isAuthenticated();
    TestCa impostor = TestCa.root("CN=Issuer", clock).issue();
    X509Certificate lookalike =
        impostor
            .client("CN=alice")
            .serialNumber(alice.get(0).getSerialNumber())
            .issue()
            .certificate();

    assertThat(authenticator.authenticate(List.of(lookalike, alice.get(1)))).isRejected();
    assertThat(authenticator.authenticate(alice.subList(0, 1)))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER);
  }

  @Test
  void strangersPushNobodyOutAndUsersStayWithinTheLimit() {
    PkiAuthenticator authenticator = ca.authenticator(ca.realm("staff").cacheMaxUsers(3));
    AuthenticationResult first = authenticator.authenticate(alice);
    TestCa stranger = TestCa.create(clock);
    for (int i = 0; i < 20; i++) {
      assertThat(authenticator.authenticate(stranger.issue("CN=s" + i).chain())).isRejected();
    }
    assertThat(authenticator.authenticate(alice)).isSameAs(first);

    for (int i = 0; i < 20; i++) {
      assertThat(authenticator.authenticate(ca.issue("CN=u" + i).chain())).isAuthenticated();
    }
    assertThat(authenticator.cacheStats().size()).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cache.ttl: 0", "cache.max_users: 0"})
  void zeroCachesNothing(String setting, @TempDir Path temp) {
    SettingsFolder folder = new SettingsFolder(temp);
    try (PkiConfig config =
        folder.load(SettingsFolder.staffRealm("certificate_authorities: ca.pem", setting))) {
      config.authenticator().authenticate(folder.alice().chain());
      config.authenticator().authenticate(folder.alice().chain());

      assertThat(config.authenticator().cacheStats())
          .hasToString("CacheStats[hits=0, misses=2, size=0]");
    }
  }

  @Test
  void cacheIsClearedByUserOrWhole() {
    PkiAuthenticator authenticator = ca.authenticator();
    List<X509Certificate> bob = ca.issue("CN=bob").chain();
    AuthenticationResult firstAlice = authenticator.authenticate(alice);
    AuthenticationResult firstBob = authenticator.authenticate(bob);

    authenticator.clearCache("alice");
    assertThat(authenticator.authenticate(alice)).isNotSameAs(firstAlice);
    assertThat(authenticator.authenticate(bob)).isSameAs(firstBob);
    authenticator.clearCache();
    assertThat(authenticator.cacheStats().size()).isZero();
  }

  @Test
  void userOfALaterRealmSkipsAnEarlierOneOnlyUntilThatChanges(@TempDir Path folder) {
    Path file = TestCa.create(clock).writePem(folder.resolve("first.pem"));
    PkiAuthenticator authenticator =
        ca.authenticator(
            PkiRealm.builder("first").certificateAuthorities(file), ca.realm("second"));
    assertThat(authenticator.authenticate(alice)).hasRealm("second");
    assertThat(authenticator.authenticate(alice)).hasRealm("second");
    assertThat(authenticator.cacheStats().misses()).isEqualTo(2);

    ca.writePem(file);
    assertThat(authenticator.reload()).isEmpty();

    assertThat(authenticator.authenticate(alice)).hasRealm("first");
  }

  @Test
  void earlierRealmGetsTheUserOnceItsAnchorIsValid() {
    TestCa renewed =
        TestCa.root("", clock)
            .subject(ca.certificate().getSubjectX500Principal())
            .keyPair(ca.keyPair())
            .validity(clock.instant().plusSeconds(1), clock.instant().plusSeconds(100))
            .issue();
    PkiAuthenticator authenticator = ca.authenticator(renewed.realm("first"), ca.realm("second"));
    assertThat(authenticator.authenticate(alice)).hasRealm("second");

    clock.advance(Duration.ofSeconds(1));

    assertThat(authenticator.authenticate(alice)).hasRealm("first");
  }

  @Test
  void rejectionOfAFormerUserStillGivesEveryRealmsReason() {
    List<X509Certificate> bob = ca.client("CN=bob").validFor(Duration.ofSeconds(1)).issue().chain();
    PkiAuthenticator authenticator =
        ca.authenticator(TestCa.create(clock).realm("first"), ca.realm("second"));
    assertThat(authenticator.authenticate(bob)).isAuthenticated();

    clock.advance(Duration.ofSeconds(2));

    assertThat(((Rejected) authenticator.authenticate(bob)).refusals())
        .extracting(Refusal::reason)
        .containsExactly(Reason.UNTRUSTED_ISSUER, Reason.EXPIRED);
  }
}
