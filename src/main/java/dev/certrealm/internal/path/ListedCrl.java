package dev.certrealm.internal.path;

import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.cert.SignatureAlgorithm;
import dev.certrealm.internal.diagnostics.SafeText;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A CRL in the files or at the addresses that the settings list. Its signature has not been
 * checked.
 *
 * @param source reads like "in ca.crl"
 */
public record ListedCrl(
    DistinguishedName issuer,
    String source,
    boolean isDelta,
    @Nullable Instant nextUpdate,
    SignatureAlgorithm algorithm) {
  /** Says so if it is not fresh. */
  public Optional<String> dateWarning(Instant now) {
    if (nextUpdate == null) {
      return Optional.of("has no next update");
    }
    return now.getEpochSecond() > nextUpdate.getEpochSecond()
        ? Optional.of("has been stale since its next update at " + nextUpdate)
        : Optional.empty();
  }

  @Override
  public String toString() {
    return "from " + issuer + " " + SafeText.escape(source);
  }
}
