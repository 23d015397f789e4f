package dev.certrealm.internal.realm;

import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.Refusal;
import dev.certrealm.internal.Bridge;
import dev.certrealm.internal.diagnostics.Fault;
import dev.certrealm.internal.path.Verdict.Refused;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;

/** Makes a {@link Rejected} of the realms' refusals. */
public final class Rejections {
  public static final Bridge<BiFunction<Fault, List<Refusal>, Rejected>> NEW =
      new Bridge<>(Rejected.class);

  private Rejections() {}

  /** Returns the rejection of a client whose chain no realm has looked at. */
  public static Rejected byAll(List<String> realms, Fault fault) {
    return NEW.get()
        .apply(fault, realms.stream().map(realm -> fault.asRefusal(realm, List.of())).toList());
  }

  /**
   * Lists the refusals of the first realms. The reason is that of a final one, or else of the
   * closest.
   */
  static Rejected by(List<Realm> realms, List<Refused> inOrder) {
    Refused closest = inOrder.get(0);
    List<Refusal> refusals = new ArrayList<>();
    for (Refused refused : inOrder) {
      closest = refused.isFinal() ? refused : closest.orCloser(refused);
      String realm = realms.get(refusals.size()).name();
      refusals.add(refused.fault().asRefusal(realm, Collections.unmodifiableList(refused.path())));
    }
    return NEW.get().apply(closest.fault(), refusals);
  }
}
