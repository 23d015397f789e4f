package dev.certrealm.internal.fetch;

import dev.certrealm.internal.status.StatusQuery;
import java.time.Duration;
import java.time.Instant;

/** A point in time by a realm's clock and by the JVM's timer, which nobody can set back. */
record Moment(Instant second, long nanos) {
  private static final Duration FOREVER = Duration.ofSeconds(Integer.MAX_VALUE);
  // The clock is read in whole seconds, and not at the very instant that the timer is.
  private static final Duration ROUNDING = Duration.ofSeconds(2);

  static Moment of(StatusQuery query) {
    return new Moment(query.now(), System.nanoTime() - query.elapsed().toNanos());
  }

  /** Goes by whichever has run further. Once the clock is set back, anything may have happened. */
  Duration since(Moment earlier) {
    Duration byClock =
        Duration.ofSeconds(second.getEpochSecond() - earlier.second.getEpochSecond());
    Duration byTimer = Duration.ofNanos(nanos - earlier.nanos);
    if (byClock.plus(ROUNDING).compareTo(byTimer.isNegative() ? byTimer : Duration.ZERO) < 0) {
      return FOREVER;
    }
    return byClock.compareTo(byTimer) > 0 ? byClock : byTimer;
  }

  boolean isPast(Moment earlier, Duration span) {
    return since(earlier).compareTo(span) >= 0;
  }

  Duration age() {
    return Duration.ofNanos(System.nanoTime() - nanos);
  }

  /** Returns what the clock should show by now. */
  Instant secondNow() {
    return second.plusSeconds(age().toSeconds());
  }
}
