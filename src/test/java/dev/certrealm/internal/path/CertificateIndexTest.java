package dev.certrealm.internal.path;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.path.ListedCertificate.Role;
import dev.certrealm.testing.TestCa;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a certificate may do follows from its roles, and not from their order. */
class CertificateIndexTest {
  private final ParsedCertificate ca;

  CertificateIndexTest() throws Exception {
    Clock clock = Clock.fixed(Instant.parse("2030-01-01T00:00:00Z"), ZoneOffset.UTC);
    ca = ParsedCertificate.of(TestCa.root("CN=Root CA", clock).issue().certificate());
  }

  @ParameterizedTest
  @CsvSource({
    "ANCHOR, ANCHOR, true, true, true",
    "ANCHOR, INTERMEDIATE, true, true, true",
    "ANCHOR, PINNED, true, true, false",
    "INTERMEDIATE, INTERMEDIATE, false, false, true",
    "INTERMEDIATE, PINNED, false, true, false",
    "PINNED, PINNED, false, true, false"
  })
  void certificateListedTwiceCountsTheSameInEitherOrder(
      Role one, Role other, boolean isAnchor, boolean isAdmitted, boolean mayIssue) {
    for (CertificateIndex index : List.of(listing(one, other), listing(other, one))) {
      assertThat(index.isAnchor(ca)).isEqualTo(isAnchor);
      assertThat(index.admits(ca)).isEqualTo(isAdmitted);
      assertThat(index.issuersNamed(ca.subject(), List.of()))
          .isEqualTo(mayIssue ? List.of(ca) : List.of());
    }
  }

  @Test
  void ocspSignerIsNeverTakenForAClientOrAnIssuer() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> listing(Role.OCSP_SIGNER))
        .withMessageContaining("OCSP_SIGNER");
  }

  private CertificateIndex listing(Role... roles) {
    return new CertificateIndex(
        Stream.of(roles)
            .map(role -> new ListedCertificate(role, ListedCertificate.IN_CODE, ca))
            .toList());
  }
}
