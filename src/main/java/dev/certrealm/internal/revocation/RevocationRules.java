package dev.certrealm.internal.revocation;

import dev.certrealm.revocation.RevocationChecker;
import java.time.Duration;

/** The settings that say what it takes to clear a path. */
public record RevocationRules(
    RevocationChecker.Scope scope,
    RevocationChecker.OnUnknown onUnknown,
    Duration grace,
    boolean allowsSha1) {}
