package dev.certrealm.config;

import org.jspecify.annotations.Nullable;

/**
 * The declaration of one setting.
 *
 * @param name without its section's prefix
 * @param byDefault the value that holds when it is not set, as it would be typed
 */
record Key<T>(String name, ValueType<T> type, @Nullable String byDefault) {}
