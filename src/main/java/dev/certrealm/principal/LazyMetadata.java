package dev.certrealm.principal;

import java.util.AbstractMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A result's metadata, worked out when it is first read. Most log-ins never read it. Thread-safe.
 */
final class LazyMetadata extends AbstractMap<String, Object> {
  private final Supplier<Map<String, Object>> source;
  private volatile @Nullable Map<String, Object> entries;

  LazyMetadata(Supplier<Map<String, Object>> source) {
    this.source = source;
  }

  @Override
  public Set<Entry<String, Object>> entrySet() {
    return entries().entrySet();
  }

  @Override
  public @Nullable Object get(@Nullable Object key) {
    return entries().get(key);
  }

  private Map<String, Object> entries() {
    Map<String, Object> known = entries;
    if (known == null) {
      known = source.get();
      entries = known;
    }
    return known;
  }
}
