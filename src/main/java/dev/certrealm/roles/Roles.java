package dev.certrealm.roles;

import dev.certrealm.diagnostics.Internal;
import dev.certrealm.input.Reloadable;
import java.util.Set;

/**
 * Where a realm's roles come from.
 *
 * @param anonymous the roles that every user gets
 */
@Internal
public record Roles(
    Reloadable<RoleTable> table, ApplicationRoles application, Set<String> anonymous) {}
