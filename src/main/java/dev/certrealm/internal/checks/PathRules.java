package dev.certrealm.internal.checks;

import java.util.Set;

/**
 * The settings that tune validation.
 *
 * @param acceptedCritical the OIDs of the extensions that may be critical though we do not read
 *     them
 * @param mostNeedingStatus how many certificates, from the client's up, have revocation checked
 */
public record PathRules(
    KeyUsageCheck usages,
    Set<String> acceptedCritical,
    boolean allowLegacyAlgorithms,
    PolicyInputs policies,
    int mostNeedingStatus) {}
