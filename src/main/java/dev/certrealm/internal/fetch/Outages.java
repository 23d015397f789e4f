package dev.certrealm.internal.fetch;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.net.URI;
import java.security.PublicKey;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The servers that are down. Each client has an OCSP answer of its own, and not each may wait for
 * such a server. But one may fail for one certificate or one CA alone, so it counts as down only
 * for a CA, and only once several questions in a row have failed. Thread-safe.
 */
final class Outages {
  private static final int QUESTIONS_TO_FAIL = 3;
  private static final int MOST_SERVERS = 1000;

  private final Duration refresh;
  private final Cache<Server, Run> runs =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(MOST_SERVERS).build();

  Outages(Duration refresh) {
    this.refresh = refresh;
  }

  /** Returns the cause, if the key's server is to be left alone now. */
  Optional<String> causeFor(Fetcher.Key key, Moment now) {
    return Optional.ofNullable(runs.getIfPresent(Server.of(key)))
        .filter(run -> run.pausesAt(now))
        .map(Run::backoff)
        .map(Backoff::cause);
  }

  void noteAnswer(Fetcher.Key key) {
    runs.invalidate(Server.of(key));
  }

  void noteFailure(Fetcher.Key key, String cause, Moment start) {
    runs.asMap()
        .compute(
            Server.of(key),
            (server, run) -> {
              // Fetches that were under way together count as one failure.
              if (run != null && run.pausesAt(start)) {
                return run;
              }
              Set<Record> failed = new HashSet<>(run == null ? Set.of() : run.questions());
              failed.add(key.question());
              Backoff earlier = run == null ? null : run.backoff();
              long took = start.age().toSeconds();
              return earlier == null && failed.size() < QUESTIONS_TO_FAIL
                  ? new Run(failed, null, start, took)
                  : new Run(Set.of(), Backoff.after(earlier, cause, refresh), start, took);
            });
  }

  private record Server(URI address, @Nullable PublicKey ca) {
    static Server of(Fetcher.Key key) {
      return new Server(key.address(), key.ca());
    }
  }

  private record Run(
      Set<Record> questions, @Nullable Backoff backoff, Moment start, long tookSeconds) {
    boolean pausesAt(Moment now) {
      return backoff != null && !now.isPast(start, backoff.pause().plusSeconds(tookSeconds));
    }
  }
}
