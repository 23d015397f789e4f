package dev.certrealm.internal.checks;

import static dev.certrealm.Der.AUTHORITY_KEY_ID;
import static dev.certrealm.Der.PRIVATE_OID;
import static dev.certrealm.Der.SUBJECT_KEY_ID;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.Der;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.SubjectKeyIdentifier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The rules that hold alike for a client, a pinned client, an intermediate and an anchor. */
class EveryPositionTest {
  private final TestClock clock = TestClock.create();

  enum Position {
    CLIENT,
    PINNED_CLIENT,
    INTERMEDIATE,
    ANCHOR
  }

  @ParameterizedTest
  @EnumSource
  void certificateHoldsThroughTheWholeOfItsLastSecond(Position position) {
    Instant last = clock.instant().plusSeconds(100);
    Supplier<AuthenticationResult> logIn =
        with(position, it -> it.validFor(Duration.ofSeconds(100)));

    clock.set(last.plusNanos(999_999_999));
    assertThat(logIn.get()).isAuthenticated();

    clock.set(last.plusSeconds(1));
    assertThat(logIn.get())
        .isRejectedFor(Reason.EXPIRED)
        .hasMessageContaining("'CN=" + position + "' expired at " + last)
        .hasMessageContaining("it is now " + clock.instant())
        .hasMessageContaining("renewed");
  }

  @ParameterizedTest
  @EnumSource
  void certificateHoldsFromTheStartOfItsFirstSecond(Position position) {
    Instant first = clock.instant().plusSeconds(100);
    Supplier<AuthenticationResult> logIn =
        with(position, it -> it.validity(first, first.plusSeconds(100)));

    clock.set(first.minusNanos(1));
    assertThat(logIn.get())
        .isRejectedFor(Reason.NOT_YET_VALID)
        .hasMessageContaining("'CN=" + position + "' is not valid until " + first)
        .hasMessageContaining("check the clocks");

    clock.set(first);
    assertThat(logIn.get()).isAuthenticated();
  }

  @ParameterizedTest
  @EnumSource
  void resultIsValidUntilTheEarliestEndOnThePath(Position position) {
    Authenticated user =
        (Authenticated) with(position, it -> it.validFor(Duration.ofDays(40))).get();

    assertThat(user.validUntil()).isEqualTo(clock.instant().plus(Duration.ofDays(40)));
  }

  @ParameterizedTest
  @EnumSource
  void unknownExtensionRefusesOnlyWhereItIsCritical(Position position) {
    assertThat(with(position, it -> it.extension(PRIVATE_OID, false, Der.nothing())).get())
        .isAuthenticated();
    assertThat(with(position, it -> it.extension(PRIVATE_OID, true, Der.nothing())).get())
        .isRejectedFor(Reason.CRITICAL_EXTENSION)
        .hasMessageContaining("'CN=" + position + "' has the critical extension " + PRIVATE_OID);
  }

  @ParameterizedTest
  @EnumSource
  void extendedKeyUsageWithoutClientAuthRefuses(Position position) {
    assertThat(with(position, it -> it.extendedKeyUsage("serverAuth")).get())
        .isRejectedFor(Reason.KEY_USAGE)
        .hasMessageContaining("'CN=" + position + "' is 'serverAuth', which lacks clientAuth")
        .hasMessageContaining("extended_key_usage");
  }

  @ParameterizedTest
  @EnumSource
  void extendedKeyUsageThatIsAbsentOrHoldsClientAuthOrAnyPasses(Position position) {
    assertThat(with(position, it -> it.extendedKeyUsage()).get()).isAuthenticated();
    assertThat(with(position, it -> it.extendedKeyUsage("serverAuth", "clientAuth")).get())
        .isAuthenticated();
    assertThat(with(position, it -> it.extendedKeyUsage("anyExtendedKeyUsage")).get())
        .isAuthenticated();
  }

  @ParameterizedTest
  @EnumSource
  void extendedKeyUsageMayBeCritical(Position position) {
    byte[] clientAuth = Der.of(new ExtendedKeyUsage(KeyPurposeId.id_kp_clientAuth));

    assertThat(with(position, it -> it.extension("2.5.29.37", true, clientAuth)).get())
        .isAuthenticated();
  }

  @ParameterizedTest
  @CsvSource({
    "CLIENT, digitalSignature",
    "PINNED_CLIENT, digitalSignature",
    "INTERMEDIATE, keyCertSign",
    "ANCHOR, keyCertSign"
  })
  void keyUsageMustBeAbsentOrHoldWhatThePositionNeeds(Position position, String needed) {
    assertThat(with(position, it -> it.keyUsage()).get()).isAuthenticated();
    assertThat(with(position, it -> it.keyUsage("keyAgreement", needed)).get()).isAuthenticated();
    assertThat(with(position, it -> it.keyUsage("keyAgreement", "cRLSign")).get())
        .isRejectedFor(Reason.KEY_USAGE)
        .hasMessageContaining("'CN=" + position + "' lacks " + needed);
  }

  @ParameterizedTest
  @EnumSource
  void shortRsaKeyRefuses(Position position) {
    assertThat(with(position, it -> it.keyType(KeyType.RSA_1024)).get())
        .isRejectedFor(Reason.WEAK_ALGORITHM)
        .hasMessageContaining("'CN=" + position + "' has a 1024-bit RSA key")
        .hasMessageContaining("allow_legacy_algorithms");
  }

  @ParameterizedTest
  @EnumSource
  void missingKeyIdentifiersPass(Position position) {
    assertThat(
            with(
                    position,
                    it -> it.withoutExtension(SUBJECT_KEY_ID).withoutExtension(AUTHORITY_KEY_ID))
                .get())
        .isAuthenticated();
  }

  @ParameterizedTest
  @EnumSource
  void keyIdentifierThatMatchesNothingPasses(Position position) {
    byte[] wrong = Der.of(new SubjectKeyIdentifier(new byte[] {1, 2, 3}));

    assertThat(with(position, it -> it.extension(SUBJECT_KEY_ID, false, wrong)).get())
        .isAuthenticated();
  }

  @ParameterizedTest
  @EnumSource
  void serialNumberThatIsZeroNegativeOrOverlongPasses(Position position) {
    for (BigInteger odd :
        List.of(BigInteger.ZERO, BigInteger.valueOf(-5), BigInteger.ONE.shiftLeft(200))) {
      assertThat(with(position, it -> it.serialNumber(odd)).get())
          .as("serial %s", odd)
          .isAuthenticated();
    }
  }

  /** Each certificate is named for its position, and only the one at this position is changed. */
  private Supplier<AuthenticationResult> with(
      Position position, Consumer<CertificateBuilder<?>> change) {
    TestCa root = issue(TestCa.root("CN=ANCHOR", clock), position == Position.ANCHOR, change);
    TestCa ca =
        issue(root.intermediate("CN=INTERMEDIATE"), position == Position.INTERMEDIATE, change);
    boolean pinned = position == Position.PINNED_CLIENT;
    TestCertificate client =
        pinned
            ? issue(TestCertificate.selfSigned("CN=PINNED_CLIENT", clock), true, change)
            : issue(ca.client("CN=CLIENT"), position == Position.CLIENT, change);
    PkiAuthenticator authenticator =
        root.authenticator(
            pinned
                ? PkiRealm.builder("test").pinnedCertificates(client.chain())
                : root.realm("test"));
    return () -> authenticator.authenticate(client.chain());
  }

  private static <T> T issue(
      CertificateBuilder<T> builder, boolean isChanged, Consumer<CertificateBuilder<?>> change) {
    if (isChanged) {
      change.accept(builder);
    }
    return builder.issue();
  }
}
