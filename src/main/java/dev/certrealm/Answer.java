package dev.certrealm;

import dev.certrealm.trust.Verdict.Refused;

/** What one realm says of a chain. */
sealed interface Answer {
  record Yes(Authenticated user) implements Answer {}

  record No(Refused refused) implements Answer {}
}
