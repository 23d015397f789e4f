package dev.certrealm.internal;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.ToIntBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A cache whose entries weigh no more than a bound. Loading Caffeine would take a sixth of the time
 * to a JVM's first answer, so the first few entries go in a plain map. Thread-safe.
 */
public final class BoundedCache<K, V> {
  private static final int MOST_PLAIN_PUTS = 16;

  private final long mostWeight;
  private final ToIntBiFunction<K, V> weigher;
  private volatile Map<K, V> entries = new ConcurrentHashMap<>();

  // The lock keeps a change from being lost while the entries move to Caffeine.
  private volatile @Nullable Cache<K, V> caffeine;
  private int plainPuts;
  private long plainWeight;

  public BoundedCache(long mostWeight, ToIntBiFunction<K, V> weigher) {
    this.mostWeight = mostWeight;
    this.weigher = weigher;
  }

  public @Nullable V get(K key) {
    return entries.get(key);
  }

  public void put(K key, V value) {
    if (caffeine != null || !putPlain(key, value)) {
      entries.put(key, value);
    }
  }

  /** Returns false if it is Caffeine's to take. */
  private synchronized boolean putPlain(K key, V value) {
    if (caffeine != null) {
      return false;
    }
    plainWeight += weigher.applyAsInt(key, value);
    if (++plainPuts <= MOST_PLAIN_PUTS && plainWeight <= mostWeight) {
      entries.put(key, value);
      return true;
    }
    Cache<K, V> bounded =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(mostWeight)
            .<K, V>weigher(weigher::applyAsInt)
            .build();
    bounded.putAll(entries);
    entries = bounded.asMap();
    caffeine = bounded;
    return false;
  }

  public synchronized void remove(K key) {
    entries.remove(key);
  }

  public synchronized void removeIf(Predicate<V> isGone) {
    entries.values().removeIf(isGone);
  }

  public synchronized void clear() {
    entries.clear();
  }

  public long size() {
    Cache<K, V> bounded = caffeine;
    if (bounded != null) {
      bounded.cleanUp();
    }
    return entries.size();
  }
}
