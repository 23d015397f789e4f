package dev.certrealm.internal.cert;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.io.IOException;
import javax.security.auth.x500.X500Principal;
import org.assertj.core.api.Assertions;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.DERSet;
import org.bouncycastle.asn1.x500.X500Name;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HostileNamesTest {
  private final TestCa ca = TestCa.create(TestClock.at(SettingsFolder.NOW));

  @Test
  void emptyRdnWhichWouldShiftANameOutOfASubtreeIsMalformed() throws IOException {
    ASN1Encodable[] rdns = {new DERSet(), new X500Name("CN=admin").getRDNs()[0]};
    X500Principal subject = new X500Principal(new DERSequence(rdns).getEncoded());

    assertThat(ca.authenticator().authenticate(ca.client("").subject(subject).issue().chain()))
        .isRejectedFor(Reason.MALFORMED);
  }

  @Test
  void textThatIsSlowToCompareIsTakenUpToItsLimit() {
    assertThat(ca.authenticator().authenticate(ca.issue("CN=" + "é".repeat(2030)).chain()))
        .isAuthenticated();
    assertThat(ca.authenticator().authenticate(ca.issue("CN=" + "é".repeat(2049)).chain()))
        .isRejectedFor(Reason.LIMIT_EXCEEDED)
        .hasMessageContaining("4 KiB");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          CN=(\\w+).*         ; CN=admin\\,x
          CN=(\\w+)(?:\\W|$)  ; CN=admin\\00.evil
          (\\w+)@corp         ; CN=x\\0Aadmin@corp
          CN=(.*)             ; CN=\\E2\\80\\AEnimda
          CN=(.*)             ; CN=\\E3\\85\\A4
          """)
  void nameThatIsCutOutOfAValueOrDisguisedNamesNobody(String pattern, String subject) {
    PkiAuthenticator authenticator = ca.authenticator(ca.realm("staff").usernamePattern(pattern));

    assertThat(authenticator.authenticate(ca.issue(subject).chain()))
        .isRejectedFor(Reason.NO_PRINCIPAL);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\u0301", "\u0344", "\u0f73", "\uff9e", "\u0301\u200d"})
  void longRunOfAccentsIsNotWellFormedText(String accent) {
    Assertions.assertThat(Attribute.of("2.5.4.3", "a" + accent.repeat(15)).isWellFormed()).isTrue();
    Assertions.assertThat(Attribute.of("2.5.4.3", "a" + accent.repeat(31)).isWellFormed())
        .isFalse();
  }

  @Test
  void oidMayHoldAUuidButNoHugeNumber() throws IOException {
    String uuid = "2.25." + "3".repeat(39);
    byte[] huge = new ASN1ObjectIdentifier("2.25." + "3".repeat(100)).getEncoded();

    Assertions.assertThat(DerValue.of(new ASN1ObjectIdentifier(uuid).getEncoded()).oid())
        .isEqualTo(uuid);
    assertThatIOException()
        .isThrownBy(() -> DerValue.of(huge).oid())
        .withMessageContaining("256 bits");
  }
}
