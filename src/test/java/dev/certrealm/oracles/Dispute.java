package dev.certrealm.oracles;

import java.security.cert.CertPathValidatorException;
import java.security.cert.PKIXReason;
import java.util.Optional;

/** A question that an oracle answers one way and we the other: if it objects, we admit. */
record Dispute(Oracle oracle, Question question, Optional<Exception> objection) {
  boolean is(Oracle other) {
    return oracle == other;
  }

  boolean weAdmit() {
    return objection.isPresent();
  }

  boolean weRefuse() {
    return objection.isEmpty();
  }

  /** Bouncy Castle gives no reason but its message. */
  boolean objectsThat(String words) {
    return weAdmit() && String.valueOf(objection.get().getMessage()).startsWith(words);
  }

  /** The JDK gives this reason, or breaks while it merges constraints. */
  boolean objectsToNames() {
    return weAdmit()
        && (!(objection.get() instanceof CertPathValidatorException refusal)
            || refusal.getReason() == PKIXReason.INVALID_NAME);
  }

  NameFacts names() {
    return new NameFacts(question);
  }

  PolicyFacts policies() {
    return new PolicyFacts(question);
  }
}
