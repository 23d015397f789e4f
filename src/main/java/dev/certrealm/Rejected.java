package dev.certrealm;

import dev.certrealm.diagnostics.Fault;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.Refusal;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A client that no realm accepted. Deeply immutable, and equal by value. */
public final class Rejected implements AuthenticationResult {
  private final Fault fault;
  private final List<Refusal> refusals;

  Rejected(Fault fault, List<Refusal> refusals) {
    this.fault = fault;
    this.refusals = List.copyOf(refusals);
  }

  /** Returns the reason of the realm that got furthest; of the first such realm on a tie. */
  public Reason reason() {
    return fault.reason();
  }

  /**
   * Returns one line for the operator's log: the certificate at fault, the fact, and what would
   * mend it. It tells what you trust, so give the client only {@link #reason()}.
   */
  public String message() {
    return fault.message();
  }

  /** Returns each realm's refusal, in the order in which the realms were tried. */
  public List<Refusal> refusals() {
    return refusals;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Rejected that
        && fault.equals(that.fault)
        && refusals.equals(that.refusals);
  }

  @Override
  public int hashCode() {
    return Objects.hash(fault, refusals);
  }

  @Override
  public String toString() {
    return "Rejected[" + reason() + ": " + message() + "]";
  }
}
