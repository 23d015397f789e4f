package dev.certrealm.config;

import java.util.Optional;

/** Supplies the values of {@code secure_*} settings, from a vault or a key store of your own. */
@FunctionalInterface
public interface SecretSource {
  /**
   * Returns a secret, or nothing if there is none. The array is copied and left as it is.
   *
   * @param setting such as {@code realms.staff.truststore.secure_password}. Where the settings use
   *     Elasticsearch's spelling, that is asked for first.
   */
  Optional<char[]> secret(String setting);
}
