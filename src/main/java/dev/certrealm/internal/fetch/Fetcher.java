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
import java.net.http.HttpTimeoutException;
import java.security.PublicKey;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds fetched data, and fetches it: once however many threads wait, again in the background
 * before it goes stale, and not at all for a while after a failure. Thread-safe.
 */
final class Fetcher<V extends RevocationData<V>> {
  static final Logger LOG = LoggerFactory.getLogger("dev.certrealm.revocation.Fetcher");

  static final String OVERDUE = "what is held was not served again within twice revocation.refresh";

  private static final Duration SLOW = Duration.ofSeconds(1);
  // Stored data is read in a lane of its own, as it is needed most when its server hangs.
  private static final String DISK = "";

  private final FetchSettings settings;
  private final Lanes lanes;
  private final Outages outages;
  private final Cache<Key, Held<V>> held;
  private final Map<Key, Flight> flights = new HashMap<>();

  Fetcher(int mostForOneServer, int mostBytes, FetchSettings settings) {
    this.settings = settings;
    this.lanes = new Lanes(mostForOneServer);
    this.outages = new Outages(settings.refresh());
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

  /** Tells whether an attempt at the key has ended. */
  boolean hasTried(Key key) {
    Held<V> slot = held.getIfPresent(key);
    return slot != null && (slot.checked() != null || slot.failure() != null);
  }

  /**
   * Goes back from data that is not authentic after all to what was held before it, and backs off.
   */
  void discard(Key key, @Nullable V before, String cause, StatusQuery query) {
    Moment now = Moment.of(query);
    held.put(key, Held.overdue(before, now).failed(cause, now, false, settings.refresh()));
  }

  /** Holds other data in the place of this, unless a fetch has replaced it meanwhile. */
  void amend(Key key, V value, V amended) {
    change(key, slot -> value.equals(slot.value()) ? slot.holding(amended) : slot);
  }

  /** Ends the pause after a failure, for a caller who has what the last attempt lacked. */
  void endPause(Key key) {
    change(key, slot -> slot.failure() == null ? slot : slot.dueAtOnce());
  }

  private void change(Key key, UnaryOperator<Held<V>> change) {
    held.asMap().computeIfPresent(key, (same, slot) -> change.apply(slot));
  }

  /** Returns what is held, after waiting for a fetch if that is missing, stale or overdue. */
  Result<V> get(Key key, Job<V> job, StatusQuery query) {
    return get(key, job, query, false);
  }

  /** Like {@link #get}, for a caller who knows that the server has something newer. */
  Result<V> renew(Key key, Job<V> job, StatusQuery query) {
    return get(key, job, query, true);
  }

  private Result<V> get(Key key, Job<V> job, StatusQuery query, boolean isOutdated) {
    Moment now = Moment.of(query);
    Held<V> slot = slotOf(key, now);
    Optional<String> failure = Optional.empty();

    if (slot.isDue(now, isOutdated)) {
      Flight flight = start(key, job, now, isOutdated);
      boolean needsWait = isOutdated || !slot.servesMeanwhile(now, settings);
      if (needsWait
          && (!slot.wasSlowLately(now, settings)
              || query.turnsTo(StatusQuery.Resort.SLOW_SERVERS))) {
        failure = flight.await(settings.timeout(), settings.timeout(), query);
      }
      slot = slotOf(key, now);
    }
    query.reuseThrough(now.second().plusSeconds(slot.untilDue(now).minusNanos(1).toSeconds()));
    Duration untilOverdue = slot.untilOverdue(now, settings);
    if (!untilOverdue.isNegative()) {
      query.reuseThrough(now.second().plusSeconds(untilOverdue.toSeconds()));
    }
    Optional<String> earlier = Optional.ofNullable(slot.failure()).map(Backoff::cause);
    return new Result<>(
        Optional.ofNullable(slot.value()), failure.or(() -> earlier), !untilOverdue.isNegative());
  }

  /** Returns what completes once the fetches that are under way have ended. */
  synchronized CompletableFuture<Void> allEnded() {
    return CompletableFuture.allOf(
        flights.values().stream().map(Flight::end).toArray(CompletableFuture<?>[]::new));
  }

  /** Starts a fetch if one is due. The flight has ended if none is under way. */
  Flight start(Key key, Job<V> job, Moment now) {
    return start(key, job, now, false);
  }

  private synchronized Flight start(Key key, Job<V> job, Moment now, boolean isOutdated) {
    Flight running = flights.get(key);
    if (running != null) {
      return running;
    }
    Flight flight = new Flight(new CompletableFuture<>(), System.nanoTime(), job::isDownloading);
    Optional<String> outage = outages.causeFor(key, now);
    if (outage.isPresent() || !slotOf(key, now).isDue(now, isOutdated)) {
      flight.end().complete(outage);
      return flight;
    }
    flights.put(key, flight);
    Runnable fetch = () -> submit(serverOf(key), key, flight, () -> fetch(key, job, now));
    if (job.mayRestore(peek(key).orElse(null))) {
      submit(
          DISK,
          key,
          flight,
          () -> {
            Held<V> slot = slotOf(key, now);
            job.restore(now.second())
                .ifPresent(value -> hold(key, slot.holding(value), slot.value()));
            fetch.run();
          });
    } else {
      fetch.run();
    }
    return flight;
  }

  private static String serverOf(Key key) {
    return key.address().getRawAuthority().toLowerCase(Locale.ROOT);
  }

  private void submit(String lane, Key key, Flight flight, Runnable step) {
    Runnable guarded =
        () -> {
          try {
            step.run();
          } catch (RuntimeException | Error e) {
            LOG.error("The fetch of {} failed", Addresses.show(key.address()), e);
            land(key, Optional.of("the fetch failed; see the log"));
          }
        };
    try {
      if (lanes.submit(lane, guarded)) {
        flight.wasQueued().set(true);
      }
    } catch (RejectedExecutionException e) {
      land(key, Optional.ofNullable(e.getMessage()));
    }
  }

  private void fetch(Key key, Job<V> job, Moment start) {
    // Its server may have gone down while it waited in the queue.
    Optional<String> outage = outages.causeFor(key, start);
    if (outage.isEmpty()) {
      Held<V> before = slotOf(key, start);
      Held<V> after = attempt(key, job, before, start);
      settings
          .log()
          .note(
              key.address(),
              start.second(),
              after.failure() == null ? null : after.failure().cause());
      hold(key, after, before.value());
    }
    land(key, outage);
  }

  private Held<V> attempt(Key key, Job<V> job, Held<V> before, Moment start) {
    Held<V> kept = before;
    boolean isSlow = false;
    String cause;
    try {
      V value = job.fetch(settings.http(), before.value(), start.secondNow());
      outages.noteAnswer(key);
      Optional<String> shortcoming = value.shortcoming(start.secondNow());
      if (shortcoming.isEmpty()) {
        return Held.fresh(value, start, settings.refresh());
      }
      kept = before.holding(value);
      cause = shortcoming.get();
    } catch (BadDataException e) {
      outages.noteAnswer(key);
      cause = String.valueOf(e.getMessage());
    } catch (IOException e) {
      cause = lanes.isClosed() ? Http.CLOSED : String.valueOf(e.getMessage());
      isSlow = e instanceof HttpTimeoutException;
      outages.noteFailure(key, cause, start);
    } catch (RuntimeException | OutOfMemoryError e) {
      cause = "reading its answer failed with " + SafeText.quote(e.toString());
    }
    if (!lanes.isClosed()) {
      LOG.warn("Cannot use {} for revocation: {}", Addresses.show(key.address()), cause);
    }
    return kept.failed(cause, start, isSlow || start.age().compareTo(SLOW) > 0, settings.refresh());
  }

  private void hold(Key key, Held<V> slot, @Nullable V before) {
    held.put(key, slot);
    // Only now, so that whoever sees the new version sees the new data too.
    if (slot.value() != null && slot.value().isNewsAfter(before)) {
      settings.onNews().run();
    }
  }

  private synchronized void land(Key key, Optional<String> notAsked) {
    Flight flight = flights.remove(key);
    if (flight != null) {
      flight.end().complete(notAsked);
    }
  }

  private Held<V> slotOf(Key key, Moment now) {
    Held<V> slot = held.getIfPresent(key);
    return slot == null ? Held.overdue(null, now) : slot;
  }

  /** Ends the waits and interrupts the fetches. */
  synchronized void close() {
    lanes.close();
    List.copyOf(flights.keySet()).forEach(key -> land(key, Optional.of(Http.CLOSED)));
  }

  /** Waits for the threads to end, once this and its {@link Http} are closed. */
  void join() {
    lanes.join(settings.timeout());
  }

  /**
   * An address, the key of the CA that is asked about, and all else that decides whether what it
   * gave can be shared. An address that the operator lists is for no CA in particular.
   */
  record Key(URI address, @Nullable PublicKey ca, Record question) {}

  /** Fetches and checks data, on one of the fetcher's threads. */
  interface Job<V> {
    /** Returns data that has lost no revocation of what is held. It may be stale. */
    V fetch(Http http, @Nullable V held, Instant now) throws IOException;

    /** Tells whether the server has begun to send data that may take long. */
    default boolean isDownloading() {
      return false;
    }

    /** Tells whether an earlier run may have left data that is better than what is held. */
    default boolean mayRestore(@Nullable V held) {
      return false;
    }

    default Optional<V> restore(Instant now) {
      return Optional.empty();
    }
  }

  /**
   * The last authentic data, how the last fetch failed if it did, and whether the data is not
   * overdue.
   */
  record Result<V>(Optional<V> value, Optional<String> failure, boolean isRecent) {}
}
