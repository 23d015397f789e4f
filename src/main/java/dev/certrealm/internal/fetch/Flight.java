package dev.certrealm.internal.fetch;

import dev.certrealm.internal.status.StatusQuery;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/**
 * A fetch that clients can wait for.
 *
 * @param end completes with why the server was not asked, or with nothing if it was
 * @param isDownloading tells whether the server has begun to send its data
 * @param wasQueued whether it has had to wait its turn, so that its server has had less time than
 *     its clients have waited
 */
record Flight(
    CompletableFuture<Optional<String>> end,
    long startNanos,
    BooleanSupplier isDownloading,
    AtomicBoolean wasQueued) {
  private static final int TIMEOUTS_PER_SEARCH = 3;

  Flight(CompletableFuture<Optional<String>> end, long startNanos, BooleanSupplier isDownloading) {
    this(end, startNanos, isDownloading, new AtomicBoolean());
  }

  /**
   * Returns why there is no outcome, if there is none. The wait counts from the flight's start, so
   * that a long download holds up only the first requests.
   */
  Optional<String> await(Duration wait, Duration timeout, StatusQuery query) {
    Duration forFlight = wait.minusNanos(System.nanoTime() - startNanos);
    Duration forSearch = timeout.multipliedBy(TIMEOUTS_PER_SEARCH).minus(query.elapsed());
    try {
      Optional<String> notAsked =
          end.get(Math.min(forFlight.toNanos(), forSearch.toNanos()), TimeUnit.NANOSECONDS);
      if (notAsked.equals(Optional.of(Lanes.FULL))) {
        query.noteUnfinished();
      }
      return notAsked;
    } catch (TimeoutException e) {
      boolean isCutShort = forSearch.compareTo(forFlight) < 0;
      // Only a server that has been silent for its whole time has failed.
      if (isCutShort || wasQueued.get() || isDownloading.getAsBoolean()) {
        query.noteUnfinished();
      }
      return Optional.of(
          isCutShort
              ? "it timed out, as other servers had used up the wait for this client"
              : Deadline.late(timeout) + (wasQueued.get() ? ", behind other fetches" : ""));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      query.noteUnfinished();
      return Optional.of("the wait for it was interrupted");
    } catch (ExecutionException e) {
      throw new IllegalStateException("a flight never ends by throwing", e);
    }
  }
}
