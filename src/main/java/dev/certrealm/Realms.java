package dev.certrealm;

import dev.certrealm.diagnostics.Fault;
import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Refusal;
import dev.certrealm.diagnostics.Unexpected;
import dev.certrealm.trust.KnownIssuers;
import dev.certrealm.trust.Verdict.Refused;
import dev.certrealm.trust.Verifier;
import dev.certrealm.x509.ParsedCertificate;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Asks the realms in order, and turns their answers into one result. Thread-safe. */
final class Realms {

  private final Realm[] realms;
  private final Clock clock;
  private final Verifier verifier;
  private final KnownIssuers issuers = new KnownIssuers();

  Realms(List<Realm> realms, Clock clock, Verifier verifier) {
    this.verifier = verifier;
    this.realms = realms.toArray(Realm[]::new);
    this.clock = clock;
  }

  AuthenticationResult decide(Presentation presentation) {
    try {
      return ask(new Attempt(presentation, clock.millis(), issuers, verifier));
    } catch (FaultException e) {
      return refuse(e.fault());
    } catch (RuntimeException | StackOverflowError e) {
      return refuse(Unexpected.fault(e));
    }
  }

  /** Returns a rejection in which every realm has the same fault. */
  Rejected refuse(Fault fault) {
    return new Rejected(
        fault,
        Stream.of(realms).map(realm -> new Refusal(realm.name(), fault, List.of())).toList());
  }

  private AuthenticationResult ask(Attempt attempt) throws FaultException {
    // Null where a realm was skipped or not reached. A known user needs no array at all.
    Answer.No[] refusals = null;
    for (int i = 0; i < realms.length; i++) {
      Answer answer = realms[i].answer(attempt, i < realms.length - 1);
      if (answer instanceof Answer.Yes yes) {
        return refusals == null ? yes.user() : accept(yes.user(), attempt, refusals);
      } else if (answer instanceof Answer.No no) {
        refusals = refusals == null ? new Answer.No[realms.length] : refusals;
        refusals[i] = no;
        if (no.isFinal()) {
          return reject(attempt, Arrays.copyOf(refusals, i + 1));
        }
      }
    }
    return reject(attempt, Objects.requireNonNull(refusals, "the last realm is never skipped"));
  }

  private Authenticated accept(Authenticated user, Attempt attempt, Answer.No[] earlier) {
    for (int i = 0; i < earlier.length; i++) {
      RealmCache.Lifetime lifetime = earlier[i] == null ? null : earlier[i].lifetime();
      if (lifetime != null) {
        realms[i].cache().putPasser(attempt, lifetime);
      }
    }
    return user;
  }

  /** Asks the realms that were skipped, since a rejection gives each realm's reason. */
  private AuthenticationResult reject(Attempt attempt, Answer.No[] known) throws FaultException {
    List<Refusal> refusals = new ArrayList<>();
    Refused furthest = null;
    for (int i = 0; i < known.length; i++) {
      Answer answer = known[i] != null ? known[i] : realms[i].answer(attempt, false);
      if (answer instanceof Answer.Yes yes) {
        return yes.user(); // The realm was reloaded just now.
      }
      Answer.No no = (Answer.No) Objects.requireNonNull(answer);
      Refused refused = no.refused();
      refusals.add(
          new Refusal(realms[i].name(), refused.fault(), ParsedCertificate.unwrap(refused.path())));
      if (no.isFinal()) {
        return new Rejected(refused.fault(), refusals);
      }
      furthest = furthest == null ? refused : furthest.orCloser(refused);
    }
    return new Rejected(Objects.requireNonNull(furthest).fault(), refusals);
  }
}
