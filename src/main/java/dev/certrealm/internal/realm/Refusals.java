package dev.certrealm.internal.realm;

import dev.certrealm.internal.path.Verdict.Refused;
import dev.certrealm.internal.realm.Answer.No;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The realms' refusals of one attempt so far, by the realm's place. It serves one thread. */
final class Refusals {
  private final long version;
  private final RefusalCache.@Nullable Entry recalled;
  private final @Nullable No[] fresh;
  private int next;
  private @Nullable Lifetime lifetime;

  /** {@code version} is that of the realms' trust, from before any of them was asked. */
  Refusals(int realms, long version, RefusalCache.@Nullable Entry recalled) {
    this.version = version;
    this.recalled = recalled;
    this.fresh = new No[realms];
    // No recalled refusal is final, so the realms that lead with one can be passed at once.
    this.next = recalled == null ? 0 : recalled.firstToAsk();
  }

  void add(int realm, No answer) {
    fresh[realm] = answer;
    next = Math.min(next, realm);
    if (!answer.lifetime().isNone()) {
      lifetime = lifetime == null ? answer.lifetime() : lifetime.and(answer.lifetime());
    }
  }

  boolean hasRecalled() {
    return recalled != null;
  }

  /** Returns the first realm that has not refused, or -1 if all have, or one has for good. */
  int nextRealm() {
    for (int realm = next; realm < fresh.length; realm++) {
      Refused refused = of(realm);
      if (refused == null || refused.isFinal()) {
        next = realm;
        return refused == null ? realm : -1;
      }
    }
    next = fresh.length - 1;
    return -1;
  }

  private @Nullable Refused of(int realm) {
    No answer = fresh[realm];
    if (answer != null) {
      return answer.refused();
    }
    return recalled == null ? null : recalled.byRealm()[realm];
  }

  /** Returns them in order, once no realm is left to ask. */
  List<Refused> inOrder() {
    List<Refused> all = new ArrayList<>();
    for (int realm = 0; realm <= next; realm++) {
      all.add(Objects.requireNonNull(of(realm)));
    }
    return all;
  }

  /** Returns the fresh ones that will last, or null if there is none. */
  RefusalCache.@Nullable Entry lasting() {
    if (lifetime == null) {
      return null;
    }
    @Nullable Refused[] byRealm = new Refused[fresh.length];
    Refused last = null;
    for (int realm = 0; realm < fresh.length; realm++) {
      No answer = fresh[realm];
      if (answer != null && !answer.lifetime().isNone()) {
        // Realms that do not know the CA all say the same, and one copy serves them.
        last = answer.refused().equals(last) ? last : answer.refused();
        byRealm[realm] = last;
      }
    }
    int firstToAsk = 0;
    while (firstToAsk < byRealm.length && byRealm[firstToAsk] != null) {
      firstToAsk++;
    }
    return new RefusalCache.Entry(byRealm, firstToAsk, version, lifetime);
  }
}
