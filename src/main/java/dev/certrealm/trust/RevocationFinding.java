package dev.certrealm.trust;

import dev.certrealm.diagnostics.Fault;
import dev.certrealm.diagnostics.Internal;
import java.time.Instant;

/** What a {@link Revocation} found out about one path. */
@Internal
public sealed interface RevocationFinding {
  /**
   * Nothing on the path is revoked. Both times are last seconds, as in {@link Verdict.Trusted}.
   *
   * @param isAssumed whether some status is unknown, and was let pass
   */
  @Internal
  record Clear(Instant validUntil, Instant reusableUntil, boolean isAssumed)
      implements RevocationFinding {}

  /**
   * The path must not be trusted.
   *
   * @param barsEveryPath whether the client itself is revoked, which no other path can mend
   */
  @Internal
  record Barred(Fault fault, boolean barsEveryPath) implements RevocationFinding {}
}
