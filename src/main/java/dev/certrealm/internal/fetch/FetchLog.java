package dev.certrealm.internal.fetch;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.path.SourceState;
import dev.certrealm.internal.status.Addresses;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How the fetches from each address have gone, for operators. Thread-safe. */
final class FetchLog {
  private static final int MOST_ADDRESSES = 1000;

  private final Duration refresh;
  private final LongAdder successes = new LongAdder();
  private final LongAdder failures = new LongAdder();
  private final Cache<URI, Entry> entries =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(MOST_ADDRESSES).build();

  FetchLog(Duration refresh) {
    this.refresh = refresh;
  }

  /** The fault is null if the fetch gave fresh data. */
  void note(URI address, Instant now, @Nullable String fault) {
    (fault == null ? successes : failures).increment();
    entries
        .asMap()
        .compute(
            address,
            (same, last) -> {
              Entry before = last == null ? Entry.NONE : last;
              return fault == null
                  ? new Entry(now, before.lastFault(), null)
                  : new Entry(before.succeededAt(), fault, now);
            });
  }

  long count(boolean ofSuccesses) {
    return (ofSuccesses ? successes : failures).sum();
  }

  /** Returns the state of each address that was asked, but for these. */
  Stream<SourceState> statesBeside(List<URI> listed, Instant now) {
    return entries.asMap().keySet().stream()
        .filter(address -> !listed.contains(address))
        .sorted()
        .map(address -> stateOf(address, false, now));
  }

  SourceState stateOf(URI address, boolean isListed, Instant now) {
    Entry entry =
        Optional.ofNullable(entries.policy().getIfPresentQuietly(address)).orElse(Entry.NONE);
    // An address that no client has needed since is not asked again, and must not be an alarm for
    // ever.
    boolean isFailing =
        entry.failedAt() != null
            && (isListed || now.isBefore(entry.failedAt().plus(refresh.multipliedBy(2))));
    return new SourceState(
        SafeText.escape(Addresses.withoutSecrets(address)),
        entry.succeededAt(),
        null,
        entry.lastFault(),
        isFailing ? entry.lastFault() : null);
  }

  /** {@code failedAt} is null if the last fetch succeeded. */
  private record Entry(
      @Nullable Instant succeededAt, @Nullable String lastFault, @Nullable Instant failedAt) {
    static final Entry NONE = new Entry(null, null, null);
  }
}
