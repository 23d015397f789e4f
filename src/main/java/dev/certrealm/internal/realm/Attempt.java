package dev.certrealm.internal.realm;

import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.path.ClientChain;
import dev.certrealm.internal.path.ClientRequest;
import dev.certrealm.internal.path.KnownIssuers;
import dev.certrealm.internal.signature.Verifier;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One call of {@code authenticate}. The chain is decoded only if some realm's cache lacks it. */
final class Attempt {
  private final ClientRequest request;
  private final long millis;
  private final KnownIssuers issuers;
  private final Verifier verifier;
  private @Nullable ClientChain chain;

  Attempt(ClientRequest request, long millis, KnownIssuers issuers, Verifier verifier) {
    this.request = request;
    this.millis = millis;
    this.issuers = issuers;
    this.verifier = verifier;
  }

  ClientRequest request() {
    return request;
  }

  long millis() {
    return millis;
  }

  /** Returns the time rounded down, since a certificate is valid through all of its last second. */
  Instant second() {
    return Instant.ofEpochSecond(Math.floorDiv(millis, 1000L));
  }

  KnownIssuers issuers() {
    return issuers;
  }

  ClientChain chain() throws FaultException {
    if (chain == null) {
      chain = ClientChain.decode(request, issuers, verifier);
    }
    return chain;
  }
}
