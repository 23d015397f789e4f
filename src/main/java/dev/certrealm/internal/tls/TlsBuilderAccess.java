package dev.certrealm.internal.tls;

import dev.certrealm.internal.Bridge;
import dev.certrealm.internal.input.Password;
import dev.certrealm.internal.path.TlsLayer;
import dev.certrealm.tls.TlsConfig;
import java.nio.file.Path;
import java.util.function.Function;

/** What settings can give a {@link TlsConfig.Builder} beyond its API. */
public interface TlsBuilderAccess {
  Bridge<Function<TlsConfig.Builder, TlsBuilderAccess>> OF = new Bridge<>(TlsConfig.Builder.class);

  /** Gives a context's trust, for a realm that has none of its own. */
  Bridge<Function<TlsConfig, TlsLayer>> LAYER_OF = new Bridge<>(TlsConfig.class);

  static TlsBuilderAccess of(TlsConfig.Builder builder) {
    return OF.get().apply(builder);
  }

  // Unlike the builder's own methods, these take passwords that may be kept in files.
  void key(Path file, Password passphrase);

  void keystore(Path file, Password password, Password keyPassword);

  void truststore(Path file, Password password);

  /**
   * Keeps what the builder has so far as defaults, which later keys or trust replace. Problems are
   * then reported below {@code prefix}, in place of {@code ssl.NAME}.
   */
  void startSettings(String prefix);

  /** Notes that a setting was given. */
  void explicit();
}
