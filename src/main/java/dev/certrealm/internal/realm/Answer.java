package dev.certrealm.internal.realm;

import dev.certrealm.Authenticated;
import dev.certrealm.internal.path.Verdict.Refused;

/** What one realm says of a request. */
sealed interface Answer {
  record Yes(Authenticated user) implements Answer {}

  /**
   * A refusal.
   *
   * @param lifetime how long the realm would say the same, if its trust does not change
   */
  record No(Refused refused, Lifetime lifetime) implements Answer {}
}
