package dev.certrealm.internal.fetch;

import dev.certrealm.internal.status.StatusQuery;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;

/**
 * A fetch that clients can wait for.
 *
 * @param end completes with why the server was not asked, or with nothing if it was
 * @param isDownloading tells whether the server has begun to send its data
 */
record Flight(
    CompletableFuture<Optional<String>> end, long startNanos, BooleanSupplier isDownloading) {
  private static final int TIMEOUTS_PER_SEARCH = 3;

  /**
   * Returns why there is no outcome, if there is none. The wait counts from the flight's start, so
   * that a long download holds up only the first requests.
   */
  Optional<String> await(Duration wait, Duration timeout, StatusQuery query) {
    Duration forFlight = wait.minusNanos(System.nanoTime() - startNanos);
    Duration forSearch = timeout.multipliedBy(TIMEOUTS_PER_SEARCH).minus(query.elapsed());
    try {
      return end.get(Math.min(forFlight.toNanos(), forSearch.toNanos()), TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      if (isDownloading.getAsBoolean() || forSearch.compareTo(forFlight) < 0) {
        query.noteUnfinished();
      }
      return Optional.of(
          forSearch.compareTo(forFlight) < 0
              ? "it timed out, as other servers had used up the wait for this client"
              : Deadline.late(timeout));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      query.noteUnfinished();
      return Optional.of("the wait for it was interrupted");
    } catch (ExecutionException e) {
      throw new IllegalStateException("a flight never ends by throwing", e);
    }
  }
}
