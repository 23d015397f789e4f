package dev.certrealm.internal.status;

import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Revocation data that is fetched and held. */
public interface RevocationData<T extends RevocationData<T>> {
  /** Returns the last second in which it can clear a certificate. */
  Instant freshUntil();

  default boolean isFreshAt(Instant now) {
    return !now.isAfter(freshUntil());
  }

  /** Says, once it is not fresh, since when. */
  String staleness();

  /** Says why it is worth fetching again soon. */
  default Optional<String> shortcoming(Instant now) {
    return isFreshAt(now) ? Optional.empty() : Optional.of(staleness());
  }

  /** Returns roughly what it takes on the heap. */
  long retainedBytes();

  /** Tells whether answers that were given before it came may now be wrong. */
  boolean isNewsAfter(@Nullable T held);
}
