package dev.certrealm.internal.path;

import dev.certrealm.internal.diagnostics.Fault;
import java.time.Instant;

/** What a {@link RevocationCheck} found out about one path. */
public sealed interface RevocationFinding {
  /**
   * Nothing on the path is revoked. Both times are last seconds, as in {@link Verdict.Trusted}.
   *
   * @param isAssumed whether some status is unknown, and was let pass
   */
  record Clear(Instant validUntil, Instant reusableUntil, boolean isAssumed)
      implements RevocationFinding {}

  /**
   * The path must not be trusted.
   *
   * @param barsEveryPath whether the client itself is revoked, which no other path can mend
   */
  record Barred(Fault fault, boolean barsEveryPath) implements RevocationFinding {}
}
