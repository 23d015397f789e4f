package dev.certrealm.trust;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The settings that tune validation. */
record PathRules(
    Usages usages,
    boolean allowLegacyAlgorithms,
    PolicyInputs policies,
    @Nullable Revocation revocation) {
  static final PathRules DEFAULT =
      new PathRules(
          Usages.DEFAULT,
          false,
          new PolicyInputs(Set.of(PolicyInputs.ANY_POLICY), false, false, false),
          null);
}
