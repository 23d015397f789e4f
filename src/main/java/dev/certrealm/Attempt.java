package dev.certrealm;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.trust.KnownIssuers;
import dev.certrealm.trust.PresentedChain;
import dev.certrealm.trust.Verifier;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One call of {@code authenticate}. The chain is decoded only if some realm's cache lacks it. */
final class Attempt {
  private final Presentation presentation;
  private final long millis;
  private final KnownIssuers issuers;
  private final Verifier verifier;
  private @Nullable PresentedChain chain;

  Attempt(Presentation presentation, long millis, KnownIssuers issuers, Verifier verifier) {
    this.verifier = verifier;
    this.presentation = presentation;
    this.millis = millis;
    this.issuers = issuers;
  }

  Presentation presentation() {
    return presentation;
  }

  long millis() {
    return millis;
  }

  /** A certificate is good through the whole of its last second. */
  Instant second() {
    return Instant.ofEpochSecond(Math.floorDiv(millis, 1000L));
  }

  KnownIssuers issuers() {
    return issuers;
  }

  PresentedChain chain() throws FaultException {
    if (chain == null) {
      chain =
          PresentedChain.of(presentation.chain(), presentation.fromHandshake(), issuers, verifier);
      chain.noteAcceptedBy(presentation.acceptedBy());
    }
    return chain;
  }
}
