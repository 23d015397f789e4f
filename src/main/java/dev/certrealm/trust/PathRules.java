package dev.certrealm.trust;

/** The settings that tune validation. */
record PathRules(Usages usages, boolean allowLegacyAlgorithms, PolicyInputs policies) {}
