package dev.certrealm.internal.realm;

import dev.certrealm.internal.path.Verdict.Refused;
import dev.certrealm.internal.realm.Answer.No;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The realms' refusals of one attempt so far, recalled or new. It serves one thread. */
final class Refusals {
  // A generous guess at a refusal's objects, beside the text of its message.
  private static final int BYTES_OF_REFUSAL = 512;

  private final long version;
  private final boolean isRecalled;
  private @Nullable Refused[] byRealm;
  private int next;

  private @Nullable Refused @Nullable [] lasting;
  private @Nullable Lifetime lifetime;
  private @Nullable Refused latest;

  /** Starts with none. */
  Refusals(int realms, long version) {
    this.version = version;
    this.isRecalled = false;
    this.byRealm = new Refused[realms];
  }

  /** Starts with those of an earlier attempt. */
  Refusals(RefusalCache.Entry recalled) {
    this.version = recalled.version();
    this.isRecalled = true;
    this.byRealm = recalled.byRealm();
    this.next = recalled.firstToAsk();
  }

  /** Returns the first realm that has not refused, or -1 if all have, or one has for good. */
  int nextRealm() {
    for (; next < byRealm.length; next++) {
      Refused refused = byRealm[next];
      if (refused == null) {
        return next;
      } else if (refused.isFinal()) {
        break;
      }
    }
    return -1;
  }

  void add(int realm, No answer) {
    // Realms that do not know the CA all say the same, and one copy serves them.
    latest = answer.refused().equals(latest) ? latest : answer.refused();
    // The recalled array is shared with other threads.
    byRealm = isRecalled ? byRealm.clone() : byRealm;
    byRealm[realm] = latest;
    next = Math.min(next, realm);
    if (!isRecalled && !answer.lifetime().isNone()) {
      lasting = lasting == null ? new Refused[byRealm.length] : lasting;
      lasting[realm] = latest;
      lifetime = lifetime == null ? answer.lifetime() : lifetime.and(answer.lifetime());
    }
  }

  /** Returns those to remember, or null if there is none or they are remembered already. */
  RefusalCache.@Nullable Entry lasting() {
    if (lasting == null || lifetime == null) {
      return null;
    }
    int firstToAsk = 0;
    while (firstToAsk < lasting.length && lasting[firstToAsk] != null) {
      firstToAsk++;
    }
    return new RefusalCache.Entry(lasting, firstToAsk, version, lifetime);
  }

  /** Returns them in order, as far as the realms were to be asked. */
  List<Refused> inOrder() {
    List<Refused> all = new ArrayList<>();
    for (int i = 0; i <= next && i < byRealm.length; i++) {
      all.add(Objects.requireNonNull(byRealm[i]));
    }
    return all;
  }

  @SuppressWarnings("ReferenceEquality") // Only the same object takes no more memory.
  static int bytesOf(@Nullable Refused[] byRealm) {
    int bytes = byRealm.length * Integer.BYTES;
    Refused last = null;
    for (Refused refused : byRealm) {
      if (refused != null && refused != last) {
        bytes += BYTES_OF_REFUSAL + refused.fault().message().length();
        last = refused;
      }
    }
    return bytes;
  }
}
