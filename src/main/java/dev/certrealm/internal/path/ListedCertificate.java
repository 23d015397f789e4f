package dev.certrealm.internal.path;

import dev.certrealm.internal.cert.ParsedCertificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/**
 * A certificate that the settings list.
 *
 * @param source its file, or words for a certificate given in code
 */
public record ListedCertificate(Role role, String source, ParsedCertificate certificate) {
  private static final Duration NOTICE = Duration.ofDays(30);

  /** What the certificate is listed as. */
  public enum Role {
    ANCHOR,
    PINNED,
    INTERMEDIATE
  }

  /** Says so if the certificate is out of date, or will be within 30 days. */
  public Optional<String> dateWarning(Instant now) {
    Instant end = certificate.notAfter();
    if (now.getEpochSecond() > end.getEpochSecond()) {
      return Optional.of("expired at " + end);
    } else if (now.isBefore(certificate.notBefore())) {
      return Optional.of("is not valid until " + certificate.notBefore());
    } else if (!now.plus(NOTICE).isBefore(end)) {
      return Optional.of("expires within 30 days, at " + end);
    }
    return Optional.empty();
  }
}
