package dev.certrealm.internal.fetch;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A run of failures: the last one's cause, and when to try again. The pause doubles each time. */
record Backoff(String cause, Duration pause, Instant retryAt) {
  static final Duration FIRST_PAUSE = Duration.ofSeconds(10);
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(5);

  static Backoff after(@Nullable Backoff earlier, String cause, Instant now) {
    // Fetches that were under way together count as one failure.
    if (earlier != null && earlier.holdsAt(now)) {
      return earlier;
    }
    Duration pause =
        earlier == null
            ? FIRST_PAUSE
            : Collections.min(List.of(earlier.pause.multipliedBy(2), LONGEST_PAUSE));
    return new Backoff(cause, pause, now.plus(pause));
  }

  /** A clock that was set back must not stretch the pause. */
  boolean holdsAt(Instant now) {
    return now.isBefore(retryAt) && !now.isBefore(retryAt.minus(LONGEST_PAUSE.multipliedBy(2)));
  }
}
