package dev.certrealm.internal.fetch;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A run of failures: the last one's cause, and the pause after it, which doubles each time. */
record Backoff(String cause, Duration pause) {
  static final Duration FIRST_PAUSE = Duration.ofSeconds(10);
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(5);

  static Backoff after(@Nullable Backoff earlier, String cause, Duration refresh) {
    Duration pause = earlier == null ? FIRST_PAUSE : earlier.pause.multipliedBy(2);
    return new Backoff(cause, Collections.min(List.of(pause, LONGEST_PAUSE, refresh)));
  }
}
