package dev.certrealm;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.Refusal;
import dev.certrealm.principal.SanKind;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.roles.UserProfile;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.support.UnreliableProvider;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.nio.file.Path;
import java.security.Provider;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RememberedRefusalTest {
  private final TestClock clock = TestClock.at(SettingsFolder.NOW);
  private final TestCa ca = TestCa.create(clock);
  private final TestCa other = TestCa.root("CN=Other CA", clock).issue();
  private final List<X509Certificate> alice = ca.issue("CN=alice").chain();
  private final List<X509Certificate> stranger = other.issue("CN=stranger").chain();

  @TempDir private Path folder;

  private static long validations(PkiAuthenticator authenticator) {
    return authenticator.cacheStats().misses();
  }

  @Test
  void strangerIsValidatedOnceUntilTheTtlEnds() {
    PkiAuthenticator authenticator =
        ca.authenticator(ca.realm("first").cacheTtl(Duration.ofSeconds(10)), ca.realm("second"));
    AuthenticationResult first = authenticator.authenticate(stranger);

    clock.advance(Duration.ofMillis(9999));
    assertThat(authenticator.authenticate(stranger))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER)
        .isEqualTo(first);
    assertThat(authenticator.cacheStats()).hasToString("CacheStats[hits=0, misses=2, size=0]");

    clock.advance(Duration.ofMillis(1));
    assertThat(authenticator.authenticate(stranger)).isEqualTo(first);
    assertThat(validations(authenticator)).isEqualTo(4);
  }

  @Test
  void realmWithNoCacheIsAskedEachTimeAndTheOthersOnce() {
    PkiAuthenticator authenticator =
        ca.authenticator(ca.realm("first"), ca.realm("second").cacheMaxUsers(0), ca.realm("third"));
    AuthenticationResult first = authenticator.authenticate(stranger);

    assertThat(authenticator.authenticate(stranger)).isEqualTo(first);
    assertThat(((Rejected) first).refusals())
        .extracting(Refusal::realm)
        .containsExactly("first", "second", "third");
    assertThat(validations(authenticator)).isEqualTo(4);
  }

  @Test
  void clearingTheCacheForgetsRefusals() {
    PkiAuthenticator authenticator = ca.authenticator();
    authenticator.authenticate(stranger);

    authenticator.clearCache();
    authenticator.authenticate(stranger);

    assertThat(validations(authenticator)).isEqualTo(2);
  }

  @Test
  void strangerLogsInOnceItsCaIsListed() {
    Path file = ca.writePem(folder.resolve("ca.pem"));
    PkiAuthenticator authenticator =
        ca.authenticator(
            ca.realm("first"), PkiRealm.builder("second").certificateAuthorities(file));
    assertThat(authenticator.authenticate(stranger)).isRejected();

    other.writePem(file);
    assertThat(authenticator.reload()).isEmpty();

    assertThat(authenticator.authenticate(stranger)).hasRealm("second");
  }

  @Test
  void refusalForTheDatesEndsWhenTheCertificateBecomesValid() {
    List<X509Certificate> early =
        ca.client("CN=early")
            .validity(clock.instant().plusSeconds(1), clock.instant().plusSeconds(2))
            .issue()
            .chain();
    PkiAuthenticator authenticator = ca.authenticator();
    clock.advance(Duration.ofMillis(500));
    assertThat(authenticator.authenticate(early)).isRejectedFor(Reason.NOT_YET_VALID);
    clock.advance(Duration.ofMillis(499));
    assertThat(authenticator.authenticate(early)).isRejectedFor(Reason.NOT_YET_VALID);

    clock.advance(Duration.ofMillis(1));
    assertThat(authenticator.authenticate(early)).isAuthenticated();
  }

  @Test
  void refusalForTheDatesEndsWhenTheClockIsSetBack() {
    List<X509Certificate> bob = ca.client("CN=bob").validFor(Duration.ofSeconds(1)).issue().chain();
    PkiAuthenticator authenticator = ca.authenticator();
    clock.advance(Duration.ofSeconds(5));
    assertThat(authenticator.authenticate(bob)).isRejectedFor(Reason.EXPIRED);

    clock.set(SettingsFolder.NOW);

    assertThat(authenticator.authenticate(bob)).isAuthenticated();
  }

  @Test
  void realmThatRefusesByARuleIsTheOnlyOneAskedAgain() {
    PkiAuthenticator authenticator =
        ca.authenticator(
            other.realm("first"),
            ca.realm("second").extendedKeyUsage("codeSigning"),
            other.realm("third"),
            ca.realm("fourth"));
    assertThat(authenticator.authenticate(alice)).hasRealm("fourth");
    clock.advance(Duration.ofSeconds(5));

    assertThat(authenticator.authenticate(alice)).hasRealm("fourth");
    assertThat(validations(authenticator)).isEqualTo(4 + 1);
  }

  @Test
  void clientOfACaThatMovedToALongerRsaKeyIsValidatedOnceByEachRealm() {
    TestCa former = TestCa.root("CN=Corp CA", clock).keyType(KeyType.RSA_1024).issue();
    TestCa current = TestCa.root("CN=Corp CA", clock).keyType(KeyType.RSA_2048).issue();
    List<X509Certificate> bob = current.issue("CN=bob").chain();
    PkiAuthenticator authenticator = ca.authenticator(former.realm("old"), current.realm("new"));

    assertThat(authenticator.authenticate(bob)).hasRealm("new");
    assertThat(authenticator.authenticate(bob)).hasRealm("new");
    assertThat(validations(authenticator)).isEqualTo(2);
  }

  @Test
  void patternThatHitsALimitIsTriedAgain() {
    List<X509Certificate> odd = ca.issue("CN=" + "a".repeat(60)).chain();
    PkiAuthenticator authenticator =
        ca.authenticator(ca.realm("staff").usernamePattern("CN=((?:.*a){20})b"));

    assertThat(authenticator.authenticate(odd)).isRejectedFor(Reason.LIMIT_EXCEEDED);
    assertThat(authenticator.authenticate(odd)).isRejectedFor(Reason.LIMIT_EXCEEDED);
    assertThat(validations(authenticator)).isEqualTo(2);
  }

  @Test
  void outageOfTheSignatureProviderIsNotRemembered() {
    UnreliableProvider provider = new UnreliableProvider(algorithm -> true);
    PkiAuthenticator authenticator = checkedBy(provider, ca.realm("staff"));
    assertThat(authenticator.authenticate(alice)).isRejectedFor(Reason.BAD_SIGNATURE);

    provider.recover();

    assertThat(authenticator.authenticate(alice)).isAuthenticated();
  }

  @Test
  void realmsThatAnOutageLeftOutAreRememberedAfterIt() {
    UnreliableProvider provider = new UnreliableProvider(algorithm -> true);
    PkiAuthenticator authenticator =
        checkedBy(
            provider,
            other.realm("a"),
            TestCa.create(clock).realm("b"),
            other.realm("c"),
            ca.realm("d"));
    assertThat(authenticator.authenticate(alice)).isRejected();
    provider.recover();
    authenticator.authenticate(alice);
    authenticator.authenticate(alice);
    long settled = validations(authenticator);

    assertThat(authenticator.authenticate(alice)).hasRealm("d");
    assertThat(validations(authenticator)).isEqualTo(settled);
  }

  private PkiAuthenticator checkedBy(Provider provider, PkiRealm.Builder... realms) {
    PkiAuthenticator.Builder builder =
        PkiAuthenticator.builder().clock(clock).signatureProvider(provider);
    List.of(realms).forEach(realm -> builder.realm(realm.build()));
    return builder.build();
  }

  @Test
  void revokedClientDoesNotSkipARealmThatHadOnlyFoundNoName() {
    TestCertificate bob = ca.issue("CN=bob");
    Path crl = ca.crl().write(folder.resolve("ca.crl"));
    try (RevocationChecker checker = RevocationChecker.builder().crls(crl).build()) {
      PkiAuthenticator authenticator =
          ca.authenticator(
              ca.realm("first").usernameSan(SanKind.UPN).revocation(checker), ca.realm("second"));
      assertThat(authenticator.authenticate(bob.chain())).hasRealm("second");
      assertThat(authenticator.authenticate(bob.chain())).hasRealm("second");
      assertThat(validations(authenticator)).isEqualTo(2);

      ca.revoke(bob);
      clock.advance(Duration.ofSeconds(1));
      ca.crl().write(crl);
      assertThat(authenticator.reload()).isEmpty();

      assertThat(authenticator.authenticate(bob.chain())).isRejectedFor(Reason.REVOKED);
    }
  }

  @Test
  void realmThatFoundNoNameIsAskedAgainOnceItsCrlIsOutOfDate() {
    Path crl = ca.crl().validFor(Duration.ofSeconds(60)).write(folder.resolve("ca.crl"));
    try (RevocationChecker checker = RevocationChecker.builder().crls(crl).build()) {
      PkiAuthenticator authenticator =
          ca.authenticator(
              other.realm("first"),
              ca.realm("second").usernameSan(SanKind.UPN).revocation(checker),
              ca.realm("third"));
      assertThat(authenticator.authenticate(alice)).hasRealm("third");

      clock.advance(Duration.ofMinutes(10));

      assertThat(authenticator.authenticate(alice)).isRejectedFor(Reason.REVOCATION_UNKNOWN);
    }
  }

  @Test
  void lookUpIsAskedOnceAtEachCallAndItsOutageStopsTheLaterRealms() {
    Set<String> known = new HashSet<>();
    AtomicBoolean isDown = new AtomicBoolean();
    int[] calls = {0};
    PkiRealm.Builder withLookup =
        ca.realm("first")
            .userLookup(
                "directory",
                user -> {
                  calls[0]++;
                  if (isDown.get()) {
                    throw new IllegalStateException("the directory is down");
                  }
                  return Optional.of(UserProfile.ofRoles(List.of("staff")))
                      .filter(any -> known.contains(user));
                });
    PkiAuthenticator authenticator =
        ca.authenticator(withLookup, other.realm("second"), ca.realm("third"));
    assertThat(authenticator.authenticate(alice)).hasRealm("third");
    assertThat(authenticator.authenticate(alice)).hasRealm("third");

    isDown.set(true);
    assertThat(((Rejected) authenticator.authenticate(alice)).refusals())
        .extracting(Refusal::realm)
        .containsExactly("first");

    isDown.set(false);
    assertThat(authenticator.authenticate(alice)).hasRealm("third");
    known.add("alice");
    assertThat(authenticator.authenticate(alice)).hasRealm("first");
    assertThat(calls[0]).isEqualTo(5);
    assertThat(validations(authenticator)).isEqualTo(3);
  }

  @Test
  void strangersAreBoundedAndPushNoUserOfALaterRealmOut() {
    PkiAuthenticator authenticator =
        ca.authenticator(
            TestCa.create(clock).realm("first").cacheMaxUsers(2),
            ca.realm("second").cacheMaxUsers(2));
    assertThat(authenticator.authenticate(alice)).hasRealm("second");
    // Sixty of 50 KB are more than is kept of strangers.
    List<List<X509Certificate>> padded =
        IntStream.range(0, 60)
            .mapToObj(
                i -> other.client("CN=s" + i).uri("urn:" + "x".repeat(50_000)).issue().chain())
            .toList();
    padded.forEach(authenticator::authenticate);
    long afterFirstRound = validations(authenticator);

    assertThat(authenticator.authenticate(alice)).hasRealm("second");
    assertThat(validations(authenticator)).isEqualTo(afterFirstRound);
    padded.forEach(authenticator::authenticate);
    assertThat(validations(authenticator)).isGreaterThan(afterFirstRound);
  }
}
