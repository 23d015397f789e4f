package dev.certrealm.config;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.roles.RoleMapper;
import dev.certrealm.roles.UserLookup;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * What the application has given the loader.
 *
 * @param lookups by the names that {@code authorization_realms} uses
 */
record Application(
    Clock clock,
    Map<String, UserLookup> lookups,
    List<RoleMapper> mappers,
    List<Consumer<? super AuthenticationResult>> listeners) {}
