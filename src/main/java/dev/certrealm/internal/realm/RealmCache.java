package dev.certrealm.internal.realm;

import dev.certrealm.internal.BoundedCache;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.path.ClientRequest;
import dev.certrealm.internal.path.Verdict.Trusted;
import dev.certrealm.internal.realm.Answer.Yes;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** One realm's recent users. It holds no refusal, so strangers push nobody out. Thread-safe. */
public final class RealmCache {
  // Each this many bytes of a chain count as one more user, so that padding cannot exhaust memory.
  private static final int BYTES_PER_USER = 4096;

  private final long ttlMillis;
  private final int mostUsers;
  private final BoundedCache<ClientRequest, Entry> users;
  private final LongAdder hits = new LongAdder();
  private final LongAdder misses = new LongAdder();

  public RealmCache(Duration ttl, int mostUsers) {
    this.ttlMillis = mostUsers > 0 ? TimeUnit.MILLISECONDS.convert(ttl) : 0;
    this.mostUsers = mostUsers;
    this.users = new BoundedCache<>(mostUsers, (key, entry) -> entry.weight());
  }

  /** Returns an answer that is still in date, and was made in this version of the realm's state. */
  @Nullable Yes get(Attempt attempt, long version) {
    Entry entry = users.get(attempt.request());
    if (entry == null || entry.version() != version || !entry.lifetime().covers(attempt)) {
      return null;
    }
    hits.increment();
    return entry.answer();
  }

  /**
   * {@code version} must have been read before the verdict was reached, or a reload could be
   * missed.
   */
  void put(Attempt attempt, long version, Trusted verdict, Yes answer) {
    Lifetime lifetime = lifetimeOf(verdict, attempt);
    if (!lifetime.isNone()) {
      List<ParsedCertificate> issuers = verdict.path().subList(1, verdict.path().size());
      ClientRequest key = attempt.request().sharing(issuers);
      int weight = 1 + key.bytesBeside(issuers) / BYTES_PER_USER;
      users.put(key, new Entry(answer, version, lifetime, weight));
    }
  }

  Lifetime lifetimeOf(Trusted verdict, Attempt attempt) {
    Instant last = verdict.reusableUntil();
    return Lifetime.of(attempt, ttlMillis, last, last.isBefore(verdict.validUntil()));
  }

  Lifetime wholeTtl(Attempt attempt) {
    return Lifetime.of(attempt, ttlMillis, Instant.MAX, false);
  }

  /** Returns the bytes of chains that its settings let it hold. */
  long mostBytes() {
    return (long) mostUsers * BYTES_PER_USER;
  }

  void countMiss() {
    misses.increment();
  }

  void clear() {
    users.clear();
  }

  public void clear(String principal) {
    users.removeIf(entry -> entry.answer().user().principal().equals(principal));
  }

  public long hits() {
    return hits.sum();
  }

  public long misses() {
    return misses.sum();
  }

  public long size() {
    return users.size();
  }

  private record Entry(Yes answer, long version, Lifetime lifetime, int weight) {}
}
