package dev.certrealm.config;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The keys of one kind of section. Parsing, suggestions and the docs' test all read it. */
final class KeyTable {
  private final Map<String, Key<?>> keys = new LinkedHashMap<>();

  <T> Key<T> declare(String name, ValueType<T> type) {
    return declare(name, type, null);
  }

  <T> Key<T> declare(String name, ValueType<T> type, @Nullable String byDefault) {
    Key<T> key = new Key<>(name, type, byDefault);
    keys.put(name, key);
    return key;
  }

  Collection<Key<?>> keys() {
    return keys.values();
  }

  Set<String> names() {
    return keys.keySet();
  }
}
