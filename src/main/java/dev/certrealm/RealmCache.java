package dev.certrealm;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.certrealm.x509.ParsedCertificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * One realm's recent answers. Only chains that log someone in are held, so strangers push nobody
 * out. Thread-safe.
 */
final class RealmCache {
  // A chain counts as one more user for each so many bytes, lest strays swell the cache.
  private static final int BYTES_TO_A_USER = 4096;

  private final long ttlMillis;
  private final boolean isOn;
  private final Cache<Presentation, Entry> users;
  // Chains that this realm refuses and a later one accepts, so that those users skip this one.
  private final Cache<Presentation, Entry> passers;
  private final LongAdder hits = new LongAdder();
  private final LongAdder misses = new LongAdder();

  RealmCache(Duration ttl, int mostUsers) {
    this.ttlMillis = TimeUnit.MILLISECONDS.convert(ttl);
    this.isOn = ttlMillis > 0 && mostUsers > 0;
    this.users = bounded(mostUsers);
    this.passers = bounded(mostUsers);
  }

  private static Cache<Presentation, Entry> bounded(int mostUsers) {
    return Caffeine.newBuilder()
        .executor(Runnable::run)
        .maximumWeight(mostUsers)
        .weigher((Presentation key, Entry entry) -> entry.weight())
        .build();
  }

  /** {@code version} is that of the realm's state, read before anything was judged by it. */
  Lifetime lifetime(Attempt attempt, long version, Instant lastSecond) {
    long left = lastSecond.getEpochSecond() - attempt.second().getEpochSecond();
    long toItsEnd = TimeUnit.SECONDS.toMillis(left + 1) - Math.floorMod(attempt.millis(), 1000L);
    return new Lifetime(version, attempt.millis(), Math.min(ttlMillis, toItsEnd));
  }

  @Nullable Authenticated user(Attempt attempt, long version) {
    Entry entry = isOn ? users.getIfPresent(attempt.presentation()) : null;
    if (entry == null || !entry.lifetime().covers(attempt, version)) {
      return null;
    }
    hits.increment();
    return entry.user();
  }

  boolean isKnownToPass(Attempt attempt, long version) {
    Entry entry = isOn ? passers.getIfPresent(attempt.presentation()) : null;
    return entry != null && entry.lifetime().covers(attempt, version);
  }

  void countMiss() {
    misses.increment();
  }

  void putUser(
      Attempt attempt, Authenticated user, List<ParsedCertificate> path, Lifetime lifetime) {
    put(users, attempt, user, path, lifetime);
  }

  void putPasser(Attempt attempt, Lifetime lifetime) {
    put(passers, attempt, null, List.of(), lifetime);
  }

  private void put(
      Cache<Presentation, Entry> cache,
      Attempt attempt,
      @Nullable Authenticated user,
      List<ParsedCertificate> path,
      Lifetime lifetime) {
    if (isOn) {
      Presentation key = attempt.presentation();
      List<ParsedCertificate> issuers = path.isEmpty() ? path : path.subList(1, path.size());
      int weight = 1 + key.chain().bytesBeside(issuers) / BYTES_TO_A_USER;
      cache.put(key.with(key.chain().sharing(issuers)), new Entry(user, lifetime, weight));
    }
  }

  void clear() {
    users.invalidateAll();
    passers.invalidateAll();
  }

  void clear(String principal) {
    users
        .asMap()
        .values()
        .removeIf(entry -> Objects.requireNonNull(entry.user()).principal().equals(principal));
  }

  CacheStats stats() {
    users.cleanUp();
    return new CacheStats(hits.sum(), misses.sum(), users.estimatedSize());
  }

  /** When an answer may be reused: in one state of the realm, from its making and for so long. */
  record Lifetime(long version, long fromMillis, long millis) {
    boolean covers(Attempt attempt, long currentVersion) {
      long age = attempt.millis() - fromMillis;
      return version == currentVersion && age >= 0 && age < millis;
    }
  }

  private record Entry(@Nullable Authenticated user, Lifetime lifetime, int weight) {}
}
