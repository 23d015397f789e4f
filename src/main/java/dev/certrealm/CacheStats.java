package dev.certrealm;

/** How the realms' caches have done since they were built. Immutable. */
public final class CacheStats {
  private final long hits;
  private final long misses;
  private final long size;

  CacheStats(long hits, long misses, long size) {
    this.hits = hits;
    this.misses = misses;
    this.size = size;
  }

  /** Returns how often a realm found the user in its cache. */
  public long hits() {
    return hits;
  }

  /** Returns how often a realm validated a chain in full, whatever the outcome. */
  public long misses() {
    return misses;
  }

  /** Returns how many answers are held now, stale ones included. */
  public long size() {
    return size;
  }

  @Override
  public String toString() {
    return "CacheStats[hits=" + hits + ", misses=" + misses + ", size=" + size + "]";
  }
}
