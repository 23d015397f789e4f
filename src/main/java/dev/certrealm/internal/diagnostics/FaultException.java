package dev.certrealm.internal.diagnostics;

import dev.certrealm.diagnostics.Reason;

/**
 * Carries a {@link Fault} out of nested work to the place that turns it into a result. It never
 * reaches users, so it records no stack trace.
 */
public final class FaultException extends Exception {
  private static final long serialVersionUID = 1L;

  private final transient Fault fault;

  public FaultException(Reason reason, String format, Object... arguments) {
    super(null, null, false, false);
    this.fault = Fault.of(reason, format, arguments);
  }

  public Fault fault() {
    return fault;
  }

  @Override
  public String getMessage() {
    return fault.message();
  }
}
