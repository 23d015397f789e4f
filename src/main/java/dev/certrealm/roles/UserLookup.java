package dev.certrealm.roles;

import java.util.Optional;

/**
 * A directory of the application's, which {@code authorization_realms} names. It is asked at every
 * log-in, from many threads.
 */
@FunctionalInterface
public interface UserLookup {
  /**
   * Returns the user of this name, or nothing, which passes the question to the next look-up.
   *
   * @param principal text from a certificate: escape it before it goes into a query
   * @throws Exception to reject the user with {@code UNKNOWN_USER}
   */
  Optional<UserProfile> find(String principal) throws Exception;
}
