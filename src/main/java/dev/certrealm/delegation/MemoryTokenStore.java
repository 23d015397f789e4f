package dev.certrealm.delegation;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Tokens in one process. Reading takes no lock. */
final class MemoryTokenStore extends TokenStore {
  private static final int BYTES_TO_A_PLACE = 8192;

  private final int places;
  private final Map<String, StoredToken> byHash = new ConcurrentHashMap<>();
  private final TreeSet<StoredToken> byExpiry =
      new TreeSet<>(
          Comparator.comparingLong(StoredToken::expiresAtMillis).thenComparing(StoredToken::hash));
  private long taken;

  MemoryTokenStore(int places) {
    this.places = places;
  }

  @Override
  synchronized void add(StoredToken token, long nowMillis) {
    dropExpired(nowMillis);
    if (taken + placesFor(token) > places) {
      throw new TokenStoreException(
          "the token store is full, at its limit of "
              + places
              + " live tokens; give the loader a larger one, or shorten token.timeout",
          null);
    }
    byHash.put(token.hash(), token);
    byExpiry.add(token);
    taken += placesFor(token);
  }

  @Override
  Optional<StoredToken> find(String hash) {
    return Optional.ofNullable(byHash.get(hash));
  }

  @Override
  synchronized boolean remove(String hash, long nowMillis) {
    dropExpired(nowMillis);
    Optional<StoredToken> token = find(hash);
    token.ifPresent(this::drop);
    return token.isPresent();
  }

  @Override
  synchronized int removeAllOf(String principal, @Nullable String realm, long nowMillis) {
    dropExpired(nowMillis);
    List<StoredToken> theirs =
        byExpiry.stream()
            .filter(token -> token.principal().equals(principal))
            .filter(token -> realm == null || token.realm().equals(realm))
            .toList();
    theirs.forEach(this::drop);
    return theirs.size();
  }

  private void dropExpired(long nowMillis) {
    while (!byExpiry.isEmpty() && byExpiry.first().expiresAtMillis() <= nowMillis) {
      drop(byExpiry.first());
    }
  }

  private void drop(StoredToken token) {
    byHash.remove(token.hash());
    byExpiry.remove(token);
    taken -= placesFor(token);
  }

  private static int placesFor(StoredToken token) {
    return 1 + token.chain().bytesBeside(List.of()) / BYTES_TO_A_PLACE;
  }
}
