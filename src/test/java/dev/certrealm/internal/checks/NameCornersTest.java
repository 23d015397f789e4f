package dev.certrealm.internal.checks;

import static dev.certrealm.testing.PkiAssertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.Der;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERIA5String;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.DERUTF8String;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.OtherName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Ill-formed names, and the widest and narrowest constraints. */
class NameCornersTest {
  private final TestClock clock = TestClock.at(SettingsFolder.NOW);

  static Stream<Arguments> illFormed() {
    return Stream.of(
        Arguments.of(
            ip("192.0.2.0/24"),
            new GeneralName(GeneralName.iPAddress, new DEROctetString(new byte[5]))),
        Arguments.of(email("admin@example.com"), email("\"admin\"@example.com")),
        Arguments.of(uri("example.com"), uri("https://example.com/a b")),
        // An IA5String has no such letter, so each reader guesses its own.
        Arguments.of(
            upn(new DERUTF8String("admin@example.com")),
            upn(new DERIA5String("ädmin@example.com"))));
  }

  @ParameterizedTest
  @MethodSource("illFormed")
  void illFormedNameIsNotClearOfAnExclusion(GeneralName excluded, GeneralName name) {
    assertThat(logIn(Der.excluding(excluded), name))
        .isRejectedFor(Reason.NAME_CONSTRAINT)
        .hasMessageContaining("is ill-formed");
  }

  @Test
  void exclusionsCountTowardsTheLimitOnComparisons() {
    GeneralName[] excluded = hosts("excluded", 500);

    assertThat(logIn(Der.excluding(excluded), hosts("own", 500))).isAuthenticated();
    assertThat(logIn(Der.excluding(excluded), hosts("own", 501)))
        .isRejectedFor(Reason.LIMIT_EXCEEDED);
  }

  @ParameterizedTest
  @CsvSource({
    "0.0.0.0/0, 192.0.2.1, 2001:db8::1, 20:01:0d:b8:00",
    "2000::/3, 2001:db8::1, 32.1.13.184, 32.1.13.184",
    "192.0.2.1/32, 192.0.2.1, 192.0.2.0, 192.0.2.0"
  })
  void networkOfAnySizeHoldsOnlyItsOwnVersionOfAddress(
      String network, String inside, String outside, String shown) {
    assertThat(logIn(Der.permitting(ip(network)), ip(inside))).isAuthenticated();
    assertThat(logIn(Der.permitting(ip(network)), ip(outside)))
        .isRejectedFor(Reason.NAME_CONSTRAINT)
        .hasMessageContaining("the IP address '" + shown);
  }

  @Test
  void emptyConstraintStandsForEveryNameOfItsKind() {
    assertThat(logIn(Der.permitting(Der.dns("")), Der.dns("example.com"))).isAuthenticated();
    assertThat(logIn(Der.excluding(Der.dns("")), Der.dns("example.com")))
        .isRejectedFor(Reason.NAME_CONSTRAINT)
        .hasMessageContaining("is excluded by");
  }

  private AuthenticationResult logIn(byte[] constraints, GeneralName... names) {
    TestCa ca =
        TestCa.root("CN=Constrained", clock)
            .extension(Der.NAME_CONSTRAINTS, true, constraints)
            .issue();
    return ca.authenticator()
        .authenticate(
            ca.client("CN=alice")
                .extension(Der.ALTERNATIVE_NAMES, false, Der.of(new GeneralNames(names)))
                .issue()
                .chain());
  }

  private static GeneralName[] hosts(String prefix, int count) {
    return IntStream.range(0, count).mapToObj(i -> Der.dns(prefix + i)).toArray(GeneralName[]::new);
  }

  private static GeneralName ip(String text) {
    return new GeneralName(GeneralName.iPAddress, text);
  }

  private static GeneralName email(String text) {
    return new GeneralName(GeneralName.rfc822Name, text);
  }

  private static GeneralName uri(String text) {
    return new GeneralName(GeneralName.uniformResourceIdentifier, text);
  }

  private static GeneralName upn(ASN1Encodable value) {
    return new GeneralName(
        GeneralName.otherName,
        new OtherName(new ASN1ObjectIdentifier("1.3.6.1.4.1.311.20.2.3"), value));
  }
}
