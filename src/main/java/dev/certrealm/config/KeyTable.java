package dev.certrealm.config;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The keys of one kind of section. Parsing, suggestions and the docs' test all read it. */
final class KeyTable {
  private final Map<String, Key<?>> keys = new LinkedHashMap<>();
  private final Set<String> unsupported = new LinkedHashSet<>();

  <T> Key<T> declare(String name, ValueType<T> type) {
    return declare(name, type, null);
  }

  <T> Key<T> declare(String name, ValueType<T> type, @Nullable String byDefault) {
    Key<T> key = new Key<>(name, type, byDefault);
    keys.put(name, key);
    return key;
  }

  /** Declares keys that must stop the start, since ignoring them would change who gets in. */
  void declareUnsupported(String... names) {
    unsupported.addAll(List.of(names));
  }

  Collection<Key<?>> keys() {
    return keys.values();
  }

  Set<String> supportedNames() {
    return keys.keySet();
  }

  Set<String> unsupportedNames() {
    return unsupported;
  }

  Set<String> allNames() {
    Set<String> names = new LinkedHashSet<>(keys.keySet());
    names.addAll(unsupported);
    return names;
  }
}
