package dev.certrealm.internal.diagnostics;

import dev.certrealm.diagnostics.Reason;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns a failure that no rule foresaw into a refusal, so that no client can make a call throw. */
public final class Unexpected {
  private static final Logger LOG = LoggerFactory.getLogger("dev.certrealm.PkiAuthenticator");

  private Unexpected() {}

  /** Logs the failure, and returns the fault to refuse with. */
  public static Fault fault(Throwable failure) {
    LOG.warn("A client's chain could not be processed, and is rejected", failure);
    String detail = SafeText.quote(failure.toString());
    return Fault.of(Reason.MALFORMED, "the chain cannot be processed: %s; see the log", detail);
  }
}
