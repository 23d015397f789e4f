package dev.certrealm.internal.roles;

import dev.certrealm.internal.Bridge;
import dev.certrealm.internal.input.Node;
import dev.certrealm.internal.input.Reloadable;
import dev.certrealm.roles.CertificateUser;
import dev.certrealm.roles.RoleRule;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.security.auth.x500.X500Principal;

/**
 * Where a realm's roles come from.
 *
 * @param anonymous the roles that every user gets
 */
public record Roles(
    Reloadable<RoleTable> table, ApplicationRoles application, Set<String> anonymous) {
  public static final Bridge<Function<RoleRule, Node>> JSON_OF = new Bridge<>(RoleRule.class);
  public static final Bridge<UserMaker> NEW_USER = new Bridge<>(CertificateUser.class);

  /** The constructor of a {@link CertificateUser}. */
  public interface UserMaker {
    CertificateUser make(
        String principal,
        String realm,
        Supplier<X500Principal> subject,
        Set<String> groups,
        Map<String, Object> metadata);
  }
}
