package dev.certrealm.internal.status;

import dev.certrealm.internal.fetch.Fetcher;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Revocation data that a {@link Fetcher} can hold. */
public interface RevocationData<T extends RevocationData<T>> {
  /** Returns the last second in which it can clear a certificate. */
  Instant freshUntil();

  default boolean isFreshAt(Instant now) {
    return !now.isAfter(freshUntil());
  }

  /** Says, once it is not fresh, since when. */
  String staleness();

  /** Returns roughly what it takes on the heap. */
  long retainedBytes();

  /** Tells whether answers that were given before it came may now be wrong. */
  boolean isNewsAfter(@Nullable T held);
}
