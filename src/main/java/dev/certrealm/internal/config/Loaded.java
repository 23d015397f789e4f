package dev.certrealm.internal.config;

import dev.certrealm.config.PkiConfig;
import dev.certrealm.internal.Bridge;
import dev.certrealm.internal.realm.Monitored;
import dev.certrealm.internal.realm.Realm;
import dev.certrealm.tls.TlsConfig;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * All that a {@link PkiConfig} has built, for the command line to report on.
 *
 * @param realms the enabled ones, of which there may be none
 */
public record Loaded(List<Realm> realms, Map<String, TlsConfig> tlsContexts) {
  public static final Bridge<Function<PkiConfig, Loaded>> OF = new Bridge<>(PkiConfig.class);

  public static final Bridge<Function<PkiConfig, Monitored>> MONITORED =
      new Bridge<>(PkiConfig.class);

  public static Loaded by(PkiConfig config) {
    return OF.get().apply(config);
  }
}
