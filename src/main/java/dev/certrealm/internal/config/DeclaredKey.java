package dev.certrealm.internal.config;

import dev.certrealm.config.PkiConfig;
import dev.certrealm.internal.Bridge;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A row of the key tables.
 *
 * @param namespace {@code realms} or {@code ssl} for a key of a named section, and otherwise empty
 * @param type as the docs call it
 */
public record DeclaredKey(String namespace, String name, String type, @Nullable String byDefault) {
  public static final Bridge<Supplier<List<DeclaredKey>>> ALL = new Bridge<>(PkiConfig.class);
}
