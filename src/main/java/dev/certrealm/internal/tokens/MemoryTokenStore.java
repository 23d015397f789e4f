package dev.certrealm.internal.tokens;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Tokens in one process. Reading takes no lock. */
public final class MemoryTokenStore implements TokenStorage {
  private static final int BYTES_PER_SLOT = 8192;

  private final int capacity;
  private final Map<String, StoredToken> byHash = new ConcurrentHashMap<>();
  private final TreeSet<StoredToken> byExpiry =
      new TreeSet<>(
          Comparator.comparingLong(StoredToken::expiresAtMillis).thenComparing(StoredToken::hash));
  private long taken;

  public MemoryTokenStore(int capacity) {
    this.capacity = capacity;
  }

  @Override
  public synchronized void add(StoredToken token, long nowMillis) {
    dropExpired(nowMillis);
    if (taken + slotsFor(token) > capacity) {
      throw TokenStorage.failure(
          "the token store is full, at its limit of "
              + capacity
              + " live tokens; give the loader a larger one, or shorten token.timeout",
          null);
    }
    byHash.put(token.hash(), token);
    byExpiry.add(token);
    taken += slotsFor(token);
  }

  @Override
  public Optional<StoredToken> find(String hash) {
    return Optional.ofNullable(byHash.get(hash));
  }

  @Override
  public synchronized boolean remove(String hash, long nowMillis) {
    dropExpired(nowMillis);
    Optional<StoredToken> token = find(hash);
    token.ifPresent(this::drop);
    return token.isPresent();
  }

  @Override
  public int removeAllOf(String principal, @Nullable String realm, long nowMillis) {
    return removeAll(
        token ->
            token.principal().equals(principal) && (realm == null || token.realm().equals(realm)),
        nowMillis);
  }

  @Override
  public int removeAllIn(String realm, long nowMillis) {
    return removeAll(token -> token.realm().equals(realm), nowMillis);
  }

  private synchronized int removeAll(Predicate<StoredToken> which, long nowMillis) {
    dropExpired(nowMillis);
    List<StoredToken> chosen = byExpiry.stream().filter(which).toList();
    chosen.forEach(this::drop);
    return chosen.size();
  }

  private void dropExpired(long nowMillis) {
    while (!byExpiry.isEmpty() && byExpiry.first().expiresAtMillis() <= nowMillis) {
      drop(byExpiry.first());
    }
  }

  private void drop(StoredToken token) {
    byHash.remove(token.hash());
    byExpiry.remove(token);
    taken -= slotsFor(token);
  }

  private static int slotsFor(StoredToken token) {
    return 1 + token.request().bytesBeside(List.of()) / BYTES_PER_SLOT;
  }
}
