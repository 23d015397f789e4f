package dev.certrealm.internal.realm;

import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.Refusal;
import dev.certrealm.internal.Bridge;
import dev.certrealm.internal.diagnostics.Fault;
import dev.certrealm.internal.path.Verdict.Refused;
import dev.certrealm.internal.path.Verdict.Stage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Makes a {@link Rejected} of one realm's refusal, and one of several such. */
public final class Rejections {
  public static final Bridge<BiFunction<Refused, List<Refusal>, Rejected>> NEW =
      new Bridge<>(Rejected.class);
  public static final Bridge<Function<Rejected, Refused>> CLOSEST = new Bridge<>(Rejected.class);

  private Rejections() {}

  /** Returns the rejection of a client whose chain no realm has looked at. */
  public static Rejected byAll(List<String> realms, Fault fault) {
    return NEW.get()
        .apply(
            new Refused(Stage.ADMISSION, fault, List.of()),
            realms.stream().map(realm -> fault.asRefusal(realm, List.of())).toList());
  }

  static Rejected by(String realm, Refused refused) {
    return NEW.get().apply(refused, List.of(refused.fault().asRefusal(realm, refused.path())));
  }

  static boolean isFinal(Rejected rejected) {
    return CLOSEST.get().apply(rejected).isFinal();
  }

  /** Lists the refusals of both. The reason is that of a final one, or else of the closer one. */
  static Rejected merge(Rejected earlier, Rejected later) {
    Refused last = CLOSEST.get().apply(later);
    List<Refusal> refusals = new ArrayList<>(earlier.refusals());
    refusals.addAll(later.refusals());
    return NEW.get()
        .apply(last.isFinal() ? last : CLOSEST.get().apply(earlier).orCloser(last), refusals);
  }
}
