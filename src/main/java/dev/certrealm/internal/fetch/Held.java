package dev.certrealm.internal.fetch;

import dev.certrealm.internal.status.RevocationData;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Fetcher} holds for one key, and when to fetch it again.
 *
 * @param failure why the last attempt gave nothing fresh, or null if it did
 * @param attempt when the last attempt began
 * @param rest the time from then until the next is due
 * @param checked when the last attempt began that gave fresh data, or that failed slowly
 * @param succeeded when the last attempt began that gave fresh data
 * @param wasSlow whether the last attempt failed slowly
 */
record Held<V extends RevocationData<V>>(
    @Nullable V value,
    @Nullable Backoff failure,
    Moment attempt,
    Duration rest,
    @Nullable Moment checked,
    @Nullable Moment succeeded,
    boolean wasSlow) {
  private static final int OWN_BYTES = 1024;

  /** Nobody knows how long ago the server last stood by this data, so it is overdue. */
  static <V extends RevocationData<V>> Held<V> overdue(@Nullable V value, Moment now) {
    return new Held<>(value, null, now, Duration.ofSeconds(Integer.MIN_VALUE), null, null, false);
  }

  /** It is due after half of the time that it has left, so that there is room for retries. */
  static <V extends RevocationData<V>> Held<V> fresh(V value, Moment start, Duration refresh) {
    long left = value.freshUntil().getEpochSecond() - start.second().getEpochSecond();
    long half = Math.max(left / 2, Math.min(left + 1, Backoff.FIRST_PAUSE.toSeconds()));
    return new Held<>(
        value,
        null,
        start,
        Collections.min(List.of(Duration.ofSeconds(half), refresh)),
        start,
        start,
        false);
  }

  Held<V> failed(String cause, Moment start, boolean isSlow, Duration refresh) {
    Backoff backoff = Backoff.after(failure, cause, refresh);
    Duration untilDue = backoff.pause().plusSeconds(start.age().toSeconds());
    return new Held<>(value, backoff, start, untilDue, isSlow ? start : checked, succeeded, isSlow);
  }

  Held<V> holding(@Nullable V other) {
    return new Held<>(other, failure, attempt, rest, checked, succeeded, wasSlow);
  }

  Held<V> dueAtOnce() {
    return new Held<>(
        value,
        failure,
        attempt,
        Duration.ofSeconds(Integer.MIN_VALUE),
        checked,
        succeeded,
        wasSlow);
  }

  Duration untilDue(Moment now) {
    return rest.minus(now.since(attempt));
  }

  /** A caller who knows that the server has something newer may ask early, but not all the time. */
  boolean isDue(Moment now, boolean isOutdated) {
    return now.isPast(attempt, rest)
        || (isOutdated && failure == null && now.isPast(attempt, Backoff.FIRST_PAUSE));
  }

  /** Tells whether a client can be answered from it while it is fetched again. */
  boolean servesMeanwhile(Moment now, FetchSettings settings) {
    // The grace is for when nothing newer can be had, and is no reason to skip a server that
    // answers.
    Instant freshAt = wasSlow ? now.second().minus(settings.grace()) : now.second();
    return value != null && value.isFreshAt(freshAt) && isRecent(checked, now, settings);
  }

  boolean wasSlowLately(Moment now, FetchSettings settings) {
    return wasSlow && isRecent(checked, now, settings);
  }

  /**
   * Returns how much longer the server's last word counts as recent; negative once it is overdue.
   */
  Duration untilOverdue(Moment now, FetchSettings settings) {
    return succeeded == null
        ? Duration.ofSeconds(-1)
        : settings.promise().minus(now.since(succeeded)).minusNanos(1);
  }

  private static boolean isRecent(@Nullable Moment then, Moment now, FetchSettings settings) {
    return then != null && !now.isPast(then, settings.promise());
  }

  long bytes() {
    return OWN_BYTES + (value == null ? 0 : value.retainedBytes());
  }
}
