package dev.certrealm.internal.fetch;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.status.Addresses;
import dev.certrealm.internal.status.BadDataException;
import dev.certrealm.internal.status.RevocationData;
import dev.certrealm.internal.status.StatusQuery;
import java.io.IOException;
import java.net.URI;
import java.security.PublicKey;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds fetched data, and decides when to fetch: once however many threads wait, again in the
 * background before it goes stale, and not at all for a while after a failure. Thread-safe.
 */
public final class Fetcher<V extends RevocationData<V>> implements AutoCloseable {
  static final String CLOSED = "it was not asked, as the revocation checker is closed";

  private static final Logger LOG = LoggerFactory.getLogger("dev.certrealm.revocation.Fetcher");
  private static final Duration LONGEST_REFRESH = Duration.ofHours(1);
  private static final int TIMEOUTS_PER_SEARCH = 3;
  private static final int MOST_QUEUED = 1000;
  private static final int SLOT_BYTES = 1024;

  private final Duration timeout;
  private final Runnable onNews;
  private final Http http;
  private final DaemonThreads threads = new DaemonThreads("certrealm-revocation");
  private final ThreadPoolExecutor pool;
  private final Cache<Key, Held<V>> held;
  private final Map<Key, Flight<V>> flights = new HashMap<>();
  private final Outages outages = new Outages();

  Fetcher(int mostThreads, int mostBytes, Duration timeout, Runnable onNews) {
    this.timeout = timeout;
    this.onNews = onNews;
    this.http = new Http(timeout);
    this.pool =
        new ThreadPoolExecutor(
            mostThreads,
            mostThreads,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(MOST_QUEUED),
            threads);
    pool.allowCoreThreadTimeOut(true);
    this.held =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(mostBytes)
            .weigher((Key key, Held<V> slot) -> (int) Math.min(mostBytes, slot.bytes()))
            .build();
  }

  /** Returns what is held, fresh or not, and fetches nothing. */
  Optional<V> peek(Key key) {
    return Optional.ofNullable(held.getIfPresent(key)).map(Held::value);
  }

  /** Returns those of the keys for which such data is held. */
  List<Key> holding(List<Key> keys, Predicate<V> wanted) {
    return keys.stream().filter(key -> peek(key).filter(wanted).isPresent()).toList();
  }

  /**
   * Goes back from data that has turned out not to be authentic to what was held before it, and
   * backs off as from any failure.
   */
  void discard(Key key, @Nullable V before, String cause, Instant now) {
    held.put(key, Held.stale(before, Backoff.after(null, cause, now), now));
  }

  /** Holds other data in the place of this, unless a fetch has replaced it meanwhile. */
  void amend(Key key, V value, V amended) {
    held.asMap()
        .computeIfPresent(
            key,
            (same, slot) ->
                value.equals(slot.value())
                    ? new Held<>(amended, slot.backoff(), slot.lastAttempt(), slot.nextAttempt())
                    : slot);
  }

  /** Ends the pause after a failure, for a caller who has what the last attempt lacked. */
  void endPause(Key key, Instant now) {
    held.asMap()
        .computeIfPresent(
            key,
            (same, slot) -> {
              Backoff pause = slot.backoff();
              return pause == null
                  ? slot
                  : Held.failed(slot, new Backoff(pause.cause(), pause.pause(), now), now);
            });
  }

  /** Returns fresh data at once if it is held. Otherwise it waits for a fetch, if one is due. */
  Result<V> get(Key key, Job<V> job, StatusQuery query) {
    return get(key, job, query, false);
  }

  /** Like {@link #get}, for a caller who knows that the server has something newer. */
  Result<V> renew(Key key, Job<V> job, StatusQuery query) {
    return get(key, job, query, true);
  }

  private Result<V> get(Key key, Job<V> job, StatusQuery query, boolean isOutdated) {
    Instant now = query.now();
    Held<V> slot = held.getIfPresent(key);
    if (slot == null || slot.isDue(now, isOutdated)) {
      Backoff down = outages.pauseFor(key, now).orElse(null);
      if (down != null) {
        slot = Held.failed(slot, down, now);
      } else {
        Flight<V> flight = join(key, job, now, isOutdated);
        if (slot == null || isOutdated || !slot.isFreshAt(now)) {
          slot = await(flight, slot, query);
        }
      }
    }
    query.reuseThrough(slot.nextAttempt().minusSeconds(1));
    return slot.result();
  }

  private synchronized Flight<V> join(Key key, Job<V> job, Instant now, boolean isOutdated) {
    Flight<V> flight = flights.get(key);
    if (flight != null) {
      return flight;
    }
    Flight<V> started = new Flight<>(new CompletableFuture<>(), now, System.nanoTime());
    // A flight may have landed since the caller looked.
    Held<V> slot = held.getIfPresent(key);
    if (slot != null && !slot.isDue(now, isOutdated)) {
      started.result().complete(slot);
      return started;
    }
    try {
      pool.execute(() -> fly(key, job, slot, started));
      flights.put(key, started);
    } catch (RejectedExecutionException e) {
      String cause =
          pool.isShutdown() ? CLOSED : "it was not asked, as " + MOST_QUEUED + " fetches wait";
      started.result().complete(Held.unanswered(slot, cause, now));
    }
    return started;
  }

  private void fly(Key key, Job<V> job, @Nullable Held<V> before, Flight<V> flight) {
    Held<V> after = Held.unanswered(before, "the fetch failed; see the log", flight.now());
    try {
      after = attempt(key, job, before, flight);
      held.put(key, after);
      // Only now, so that whoever sees the new version sees the new data too.
      V value = after.value();
      if (value != null && value.isNewsAfter(before == null ? null : before.value())) {
        onNews.run();
      }
    } finally {
      synchronized (this) {
        flights.remove(key);
      }
      flight.result().complete(after);
    }
  }

  private Held<V> attempt(Key key, Job<V> job, @Nullable Held<V> before, Flight<V> flight) {
    Backoff down = outages.pauseFor(key, flight.now()).orElse(null);
    if (down != null) {
      return Held.failed(before, down, flight.now());
    }
    Backoff earlier = before == null ? null : before.backoff();
    String cause;
    try {
      V value = job.fetch(http, before == null ? null : before.value(), flight.now());
      outages.noteAnswer(key);
      Instant now = flight.now();
      return value.isFreshAt(now)
          ? new Held<>(value, null, now, refreshTime(value, now))
          : Held.stale(value, Backoff.after(earlier, value.staleness(), now), now);
    } catch (BadDataException e) {
      outages.noteAnswer(key);
      cause = String.valueOf(e.getMessage());
    } catch (IOException e) {
      cause = String.valueOf(e.getMessage());
      outages.noteFailure(key, cause, flight.now());
    } catch (RuntimeException | OutOfMemoryError e) {
      cause = "reading its answer failed with " + SafeText.quote(e.toString());
    }
    if (!pool.isShutdown()) {
      LOG.warn("Cannot use {} for revocation: {}", Addresses.show(key.address()), cause);
    }
    return Held.failed(before, Backoff.after(earlier, cause, flight.now()), flight.now());
  }

  /** Half of the time that is left, so that there is room for retries. */
  private static Instant refreshTime(RevocationData<?> value, Instant now) {
    long left = value.freshUntil().getEpochSecond() - now.getEpochSecond();
    long wait = Math.max(left / 2, Math.min(left + 1, Backoff.FIRST_PAUSE.toSeconds()));
    return now.plusSeconds(Math.min(wait, LONGEST_REFRESH.toSeconds()));
  }

  /** Waits from the flight's start, so that a long download holds up only the first requests. */
  private Held<V> await(Flight<V> flight, @Nullable Held<V> before, StatusQuery query) {
    Duration forFlight = timeout.minus(flight.age());
    Duration forSearch = timeout.multipliedBy(TIMEOUTS_PER_SEARCH).minus(query.elapsed());
    String cause;
    try {
      long nanos = Math.min(forFlight.toNanos(), forSearch.toNanos());
      return flight.result().get(nanos, TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      cause =
          forSearch.compareTo(forFlight) < 0
              ? "it timed out, as other servers had used up the wait for this client"
              : Http.late(timeout);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      cause = "the wait for it was interrupted";
    } catch (ExecutionException e) {
      cause = CLOSED;
    }
    return Held.unanswered(before, cause, query.now());
  }

  @Override
  public void close() {
    synchronized (this) {
      pool.shutdownNow();
      IOException closed = new IOException(CLOSED);
      flights.values().forEach(flight -> flight.result().completeExceptionally(closed));
    }
    http.close();
    threads.join(timeout);
  }

  /**
   * An address, the key of the CA that is asked about, and all else that decides whether what it
   * gave can be shared.
   */
  record Key(URI address, PublicKey ca, Record question) {}

  /** Fetches and checks data, on one of the fetcher's threads. */
  interface Job<V> {
    /** Returns authentic data that is no older than what is held. It may be stale. */
    V fetch(Http http, @Nullable V held, Instant now) throws IOException;
  }

  /** The last authentic data, if any, and how the last fetch failed if it did. */
  record Result<V>(Optional<V> value, Optional<String> failure) {}

  private record Flight<V extends RevocationData<V>>(
      CompletableFuture<Held<V>> result, Instant start, long startNanos) {
    Duration age() {
      return Duration.ofNanos(System.nanoTime() - startNanos);
    }

    /** Goes by the clock of the authenticator that asked. */
    Instant now() {
      return start.plusSeconds(age().toSeconds());
    }
  }

  private record Held<V extends RevocationData<V>>(
      @Nullable V value, @Nullable Backoff backoff, Instant lastAttempt, Instant nextAttempt) {
    static <V extends RevocationData<V>> Held<V> stale(
        @Nullable V value, Backoff backoff, Instant now) {
      return new Held<>(value, backoff, now, backoff.retryAt());
    }

    static <V extends RevocationData<V>> Held<V> failed(
        @Nullable Held<V> before, Backoff backoff, Instant now) {
      return stale(before == null ? null : before.value, backoff, now);
    }

    /** For one caller alone: nothing is known to be wrong with the server. */
    static <V extends RevocationData<V>> Held<V> unanswered(
        @Nullable Held<V> before, String cause, Instant now) {
      return failed(before, new Backoff(cause, Duration.ZERO, now), now);
    }

    boolean isFreshAt(Instant now) {
      return value != null && value.isFreshAt(now);
    }

    boolean isDue(Instant now, boolean isOutdated) {
      if (backoff != null) {
        return !backoff.holdsAt(now);
      }
      return !now.isBefore(isOutdated ? lastAttempt.plus(Backoff.FIRST_PAUSE) : nextAttempt);
    }

    Result<V> result() {
      return new Result<>(
          Optional.ofNullable(value), Optional.ofNullable(backoff).map(Backoff::cause));
    }

    long bytes() {
      return SLOT_BYTES + (value == null ? 0 : value.retainedBytes());
    }
  }
}
