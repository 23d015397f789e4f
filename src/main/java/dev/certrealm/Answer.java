package dev.certrealm;

import dev.certrealm.trust.Verdict.Refused;
import org.jspecify.annotations.Nullable;

/** What one realm says of a chain. */
sealed interface Answer {
  record Yes(Authenticated user) implements Answer {}

  /**
   * A refusal.
   *
   * @param isFinal whether no later realm may be tried
   * @param lifetime for how long the realm is sure to refuse again, if it is
   */
  record No(Refused refused, boolean isFinal, RealmCache.@Nullable Lifetime lifetime)
      implements Answer {}
}
