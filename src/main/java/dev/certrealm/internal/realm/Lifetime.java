package dev.certrealm.internal.realm;

import java.time.Instant;
import java.util.concurrent.TimeUnit;

/**
 * How long an answer may be reused, from the attempt that made it.
 *
 * @param isTimed whether elapsed time counts beside the clock, which may be set back. It does for
 *     an answer that ends with a refresh of revocation data
 */
record Lifetime(long startMillis, long millis, boolean isTimed, long startNanos) {
  static final Lifetime NONE = new Lifetime(0, 0, false, 0);

  /** Lasts for the time to live, or through the given second if that ends sooner. */
  static Lifetime of(Attempt attempt, long ttlMillis, Instant lastSecond, boolean isTimed) {
    long left = lastSecond.getEpochSecond() - attempt.second().getEpochSecond();
    long toItsEnd = TimeUnit.SECONDS.toMillis(left + 1) - Math.floorMod(attempt.millis(), 1000L);
    return new Lifetime(
        attempt.millis(), Math.min(ttlMillis, toItsEnd), isTimed, System.nanoTime());
  }

  boolean isNone() {
    return millis <= 0;
  }

  boolean covers(Attempt attempt) {
    long age = attempt.millis() - startMillis;
    if (age >= 0 && isTimed) {
      age = Math.max(age, TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos));
    }
    return age >= 0 && age < millis;
  }

  /** Returns one that ends no later than this, nor than a later one of the same attempt. */
  Lifetime and(Lifetime later) {
    return new Lifetime(
        startMillis, Math.min(millis, later.millis), isTimed || later.isTimed, startNanos);
  }
}
