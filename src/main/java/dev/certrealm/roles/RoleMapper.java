package dev.certrealm.roles;

import java.util.Collection;

/** The application's own source of roles. It is asked at every log-in, from many threads. */
@FunctionalInterface
public interface RoleMapper {
  /**
   * Returns roles to add to those from the files and rules; there may be none.
   *
   * @throws Exception to reject the user with {@code UNKNOWN_USER}
   */
  Collection<String> rolesOf(CertificateUser user) throws Exception;
}
