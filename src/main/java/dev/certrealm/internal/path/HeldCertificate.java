package dev.certrealm.internal.path;

import dev.certrealm.internal.diagnostics.SafeText;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A certificate of a realm or a TLS context, as an operator sees it.
 *
 * @param owner the setting that holds it, such as "realms.staff" or "ssl.http"
 * @param file null if it was given in code
 */
public record HeldCertificate(
    String owner,
    Use use,
    X509Certificate certificate,
    @Nullable Path file,
    @Nullable String alias) {
  /** What it is there for. */
  public enum Use {
    OWN,
    ANCHOR,
    PINNED,
    INTERMEDIATE,
    OCSP_SIGNER
  }

  public Optional<String> dateWarning(Instant now) {
    return ListedCertificate.dateWarning(certificate, now).map(fact -> this + " " + fact);
  }

  public boolean isValidAt(Instant now) {
    return !now.isBefore(certificate.getNotBefore().toInstant())
        && now.getEpochSecond() <= end().getEpochSecond();
  }

  public Instant end() {
    return certificate.getNotAfter().toInstant();
  }

  @Override
  public String toString() {
    return owner
        + ": "
        + SafeText.quote(certificate.getSubjectX500Principal().toString())
        + (file == null ? "" : " in " + SafeText.escape(file.toString()));
  }
}
