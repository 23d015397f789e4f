package dev.certrealm.internal.path;

import dev.certrealm.internal.cert.ParsedCertificate;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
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

  public static final String IN_CODE = "the certificates given in code";

  /** What the certificate is listed as. */
  public enum Role {
    ANCHOR,
    PINNED,
    INTERMEDIATE,
    OCSP_SIGNER
  }

  /** Says so if the certificate is out of date, or will be within 30 days. */
  public Optional<String> dateWarning(Instant now) {
    return dateWarning(certificate.certificate(), now);
  }

  static Optional<String> dateWarning(X509Certificate certificate, Instant now) {
    Instant end = certificate.getNotAfter().toInstant();
    if (now.getEpochSecond() > end.getEpochSecond()) {
      return Optional.of("expired at " + end);
    } else if (now.isBefore(certificate.getNotBefore().toInstant())) {
      return Optional.of("is not valid until " + certificate.getNotBefore().toInstant());
    } else if (!now.plus(NOTICE).isBefore(end)) {
      return Optional.of("expires within 30 days, at " + end);
    }
    return Optional.empty();
  }

  public HeldCertificate heldBy(String owner) {
    return new HeldCertificate(
        owner,
        HeldCertificate.Use.valueOf(role.name()),
        certificate.certificate(),
        source.equals(IN_CODE) ? null : Path.of(source),
        null);
  }
}
