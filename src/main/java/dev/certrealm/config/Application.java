package dev.certrealm.config;

import dev.certrealm.AuditEvent;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.delegation.Delegator;
import dev.certrealm.delegation.TokenStore;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.roles.RoleMapper;
import dev.certrealm.roles.UserLookup;
import java.security.Provider;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the application has given the loader, beside the settings.
 *
 * @param lookups by the names that {@code authorization_realms} uses
 */
record Application(
    Clock clock,
    Map<String, UserLookup> lookups,
    List<RoleMapper> mappers,
    List<Consumer<? super AuthenticationResult>> listeners,
    List<Consumer<? super AuditEvent>> auditListeners,
    @Nullable Provider signatureProvider,
    @Nullable TokenStore tokenStore,
    @Nullable Function<PkiRequest, Optional<Delegator>> delegatorHook) {}
