package dev.certrealm;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.Refusal;
import dev.certrealm.internal.diagnostics.Fault;
import dev.certrealm.internal.realm.Rejections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A client that no realm accepted. Deeply immutable, and equal by value. */
public final class Rejected implements AuthenticationResult {
  static {
    Rejections.NEW.set(Rejected::new);
  }

  private final Fault closest;
  private final List<Refusal> refusals;

  private Rejected(Fault closest, List<Refusal> refusals) {
    this.closest = closest;
    this.refusals = List.copyOf(refusals);
  }

  /** Returns the reason of the realm that got furthest; of the first such realm on a tie. */
  public Reason reason() {
    return closest.reason();
  }

  /**
   * Returns one line for the operator's log: the certificate at fault, the fact, and what would fix
   * it. It tells what you trust, so give the client only {@link #reason()}.
   */
  public String message() {
    return closest.message();
  }

  /** Returns each realm's refusal, in the order in which the realms were tried. */
  public List<Refusal> refusals() {
    return refusals;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Rejected that
        && closest.equals(that.closest)
        && refusals.equals(that.refusals);
  }

  @Override
  public int hashCode() {
    return Objects.hash(closest, refusals);
  }

  @Override
  public String toString() {
    return "Rejected[" + reason() + ": " + message() + "]";
  }
}
