package dev.certrealm.internal.status;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** When revocation data starts to count. */
public final class Freshness {
  // Data is fetched moments after it is made, by a CA whose clock may be ahead of ours.
  public static final Duration CLOCK_SKEW = Duration.ofMinutes(5);

  private Freshness() {}

  public static Instant firstUsable(Instant thisUpdate) {
    return thisUpdate.minus(CLOCK_SKEW);
  }

  public static Optional<String> prematurity(Instant thisUpdate, Instant now) {
    return now.isBefore(firstUsable(thisUpdate))
        ? Optional.of("it is dated " + thisUpdate + ", which is in the future")
        : Optional.empty();
  }

  public static Instant earlier(Instant one, Instant other) {
    return one.isBefore(other) ? one : other;
  }
}
