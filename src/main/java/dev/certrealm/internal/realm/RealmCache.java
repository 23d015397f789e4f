package dev.certrealm.internal.realm;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.path.ClientRequest;
import dev.certrealm.internal.path.Verdict;
import dev.certrealm.internal.path.Verdict.Refused;
import dev.certrealm.internal.path.Verdict.Stage;
import dev.certrealm.internal.path.Verdict.Trusted;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * One realm's recent answers. It holds only chains that log someone in, here or in a later realm,
 * so untrusted clients cannot push users out. Thread-safe.
 */
public final class RealmCache {
  // Each this many bytes of a chain count as one more user, so that padding cannot exhaust memory.
  private static final int BYTES_PER_USER = 4096;

  private final long ttlMillis;
  private final boolean isOn;
  private final Cache<ClientRequest, Entry> users;
  // Refusals of clients that a later realm accepts, to spare validating them here at every call.
  private final Cache<ClientRequest, Entry> refusals;
  private final LongAdder hits = new LongAdder();
  private final LongAdder misses = new LongAdder();

  public RealmCache(Duration ttl, int mostUsers) {
    this.ttlMillis = TimeUnit.MILLISECONDS.convert(ttl);
    this.isOn = ttlMillis > 0 && mostUsers > 0;
    this.users = bounded(mostUsers);
    this.refusals = bounded(mostUsers);
  }

  private static Cache<ClientRequest, Entry> bounded(int mostUsers) {
    return Caffeine.newBuilder()
        .executor(Runnable::run)
        .maximumWeight(mostUsers)
        .weigher((ClientRequest key, Entry entry) -> entry.weight())
        .build();
  }

  /** Returns an answer that is still in date, and was made in this version of the realm's state. */
  @Nullable AuthenticationResult get(Attempt attempt, long version) {
    AuthenticationResult user = find(users, attempt, version);
    if (user != null) {
      hits.increment();
      return user;
    }
    AuthenticationResult refusal = find(refusals, attempt, version);
    if (refusal == null) {
      misses.increment();
    }
    return refusal;
  }

  private @Nullable AuthenticationResult find(
      Cache<ClientRequest, Entry> cache, Attempt attempt, long version) {
    Entry entry = isOn ? cache.getIfPresent(attempt.request()) : null;
    if (entry == null || entry.version() != version) {
      return null;
    }
    long age = attempt.millis() - entry.madeAtMillis();
    if (age >= 0 && entry.isTimed()) {
      age = Math.max(age, TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - entry.madeAtNanos()));
    }
    return age >= 0 && age < entry.lifeMillis() ? entry.result() : null;
  }

  /**
   * {@code version} must have been read before the verdict was reached, or a reload could be
   * missed.
   */
  void put(Attempt attempt, long version, Verdict verdict, AuthenticationResult result) {
    if (!isOn || (verdict instanceof Refused refused && !staysRefused(refused))) {
      return;
    }
    List<ParsedCertificate> issuers =
        verdict instanceof Trusted trusted
            ? trusted.path().subList(1, trusted.path().size())
            : List.of();
    Instant lastSecond = verdict instanceof Trusted trusted ? trusted.reusableUntil() : Instant.MAX;
    ClientRequest key = attempt.request().sharing(issuers);
    Entry entry =
        new Entry(
            result,
            version,
            attempt.millis(),
            lifeMillis(attempt, lastSecond),
            verdict instanceof Trusted trusted && lastSecond.isBefore(trusted.validUntil()),
            System.nanoTime(),
            1 + key.bytesBeside(issuers) / BYTES_PER_USER);
    if (result instanceof Authenticated) {
      users.put(key, entry);
    } else {
      attempt.onSuccess(() -> refusals.put(key, entry));
    }
  }

  /** If no signatures lead to an anchor, the passing of time will not change that. */
  private static boolean staysRefused(Refused refused) {
    return refused.stage().compareTo(Stage.SEARCH) <= 0
        && refused.fault().reason() != Reason.LIMIT_EXCEEDED
        // A failure that no rule foresaw may not happen again.
        && refused.fault().reason() != Reason.MALFORMED
        && !refused.isFinal();
  }

  private long lifeMillis(Attempt attempt, Instant lastSecond) {
    long left = lastSecond.getEpochSecond() - attempt.second().getEpochSecond();
    long toItsEnd = TimeUnit.SECONDS.toMillis(left + 1) - Math.floorMod(attempt.millis(), 1000L);
    return Math.min(ttlMillis, toItsEnd);
  }

  public void clear() {
    users.invalidateAll();
    refusals.invalidateAll();
  }

  public void clear(String principal) {
    users
        .asMap()
        .values()
        .removeIf(entry -> ((Authenticated) entry.result()).principal().equals(principal));
  }

  public long hits() {
    return hits.sum();
  }

  public long misses() {
    return misses.sum();
  }

  public long size() {
    users.cleanUp();
    return users.estimatedSize();
  }

  /** One that ends with a refresh of revocation data is timed too, as the clock may be set back. */
  private record Entry(
      AuthenticationResult result,
      long version,
      long madeAtMillis,
      long lifeMillis,
      boolean isTimed,
      long madeAtNanos,
      int weight) {}
}
