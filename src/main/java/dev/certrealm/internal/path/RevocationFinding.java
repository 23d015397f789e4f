package dev.certrealm.internal.path;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.Fault;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What a {@link RevocationCheck} found out about one path. */
public sealed interface RevocationFinding {
  /**
   * Nothing on the path is revoked. Both times are last seconds, as in {@link Verdict.Trusted}.
   *
   * @param doubt null if fresh data says so
   */
  record Clear(Instant validUntil, Instant reusableUntil, @Nullable RevocationDoubt doubt)
      implements RevocationFinding {}

  /**
   * The path must not be trusted.
   *
   * @param revoked the certificate that is revoked, or null if a status is only unknown
   */
  record Barred(Fault fault, @Nullable ParsedCertificate revoked) implements RevocationFinding {}
}
