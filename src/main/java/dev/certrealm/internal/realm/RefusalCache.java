package dev.certrealm.internal.realm;

import dev.certrealm.internal.BoundedCache;
import dev.certrealm.internal.input.Reloadable;
import dev.certrealm.internal.path.ClientRequest;
import dev.certrealm.internal.path.Trust;
import dev.certrealm.internal.path.Verdict.Refused;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Remembers which of an authenticator's realms have refused a request, so that they need not be
 * asked again. Thread-safe.
 */
final class RefusalCache {
  private static final long MOST_BYTES_OF_STRANGERS = 2 * 1024 * 1024;

  private final List<Reloadable<Trust>> trusts;

  // Requests that a later realm accepts are kept apart, so that strangers cannot push them out.
  private final BoundedCache<ClientRequest, Entry> ofUsers;
  private final BoundedCache<ClientRequest, Entry> ofStrangers = bounded(MOST_BYTES_OF_STRANGERS);

  RefusalCache(List<Realm> realms) {
    this.trusts = realms.stream().map(Realm::trust).toList();
    this.ofUsers =
        bounded(realms.stream().mapToLong(realm -> realm.cache().mostBytes()).max().orElse(0));
  }

  private static BoundedCache<ClientRequest, Entry> bounded(long mostBytes) {
    return new BoundedCache<>(
        mostBytes, (key, entry) -> key.bytesBeside(List.of()) + entry.bytes());
  }

  /** Returns the refusals that still hold. Call it before any realm validates the chain. */
  Refusals recall(Attempt attempt) {
    long version = attempt.request().layerVersion();
    // With many realms this loop is most of a repeat's time, and an iterator makes it slower.
    for (int i = 0; i < trusts.size(); i++) {
      version += Realm.versionOf(trusts.get(i));
    }
    Entry entry = find(ofUsers, attempt, version);
    entry = entry == null ? find(ofStrangers, attempt, version) : entry;
    return new Refusals(trusts.size(), version, entry);
  }

  private static @Nullable Entry find(
      BoundedCache<ClientRequest, Entry> cache, Attempt attempt, long version) {
    Entry entry = cache.get(attempt.request());
    return entry != null && entry.version() == version && entry.lifetime().covers(attempt)
        ? entry
        : null;
  }

  /** Keeps those of an attempt's refusals that will last. */
  void keep(Attempt attempt, Refusals refusals, boolean isUser) {
    Entry entry = refusals.lasting();
    if (entry != null && refusals.hasRecalled()) {
      // What was recalled lacks some realms, as after an outage. The next attempt asks them all.
      ofUsers.remove(attempt.request());
      ofStrangers.remove(attempt.request());
    } else if (entry != null) {
      (isUser ? ofUsers : ofStrangers).put(attempt.request().sharing(List.of()), entry);
    }
  }

  void clear() {
    ofUsers.clear();
    ofStrangers.clear();
  }

  /**
   * {@code byRealm} has null for each realm that must be asked. {@code firstToAsk} is the place of
   * the first of them, or the number of realms if there is none.
   */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared, and never changed once kept.
  record Entry(@Nullable Refused[] byRealm, int firstToAsk, long version, Lifetime lifetime) {
    // A generous guess at a refusal's objects, beside the text of its message.
    private static final int BYTES_OF_REFUSAL = 512;

    @SuppressWarnings("ReferenceEquality") // Only the same object takes no more memory.
    int bytes() {
      int bytes = byRealm.length * Integer.BYTES;
      Refused last = null;
      for (Refused refused : byRealm) {
        if (refused != null && refused != last) {
          bytes += BYTES_OF_REFUSAL + Character.BYTES * refused.fault().message().length();
          last = refused;
        }
      }
      return bytes;
    }
  }
}
