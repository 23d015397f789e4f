package dev.certrealm.internal.cert;

import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Decodes what many certificates repeat, such as OIDs and issuers' names, and keeps each result in
 * the slot that its bytes pick. The results must be immutable. Thread-safe.
 */
final class RecentlyDecoded<T> {
  private final int mostBytesKept;
  private final Decoder<T> decoder;
  // Threads may race, since an entry is immutable and is compared before it is used.
  private final @Nullable Entry<T>[] slots;

  @SuppressWarnings("unchecked") // Java has no arrays of a generic type.
  RecentlyDecoded(int slots, int mostBytesKept, Decoder<T> decoder) {
    this.slots = (Entry<T>[]) new Entry<?>[slots];
    this.mostBytesKept = mostBytesKept;
    this.decoder = decoder;
  }

  /** Returns what the decoder makes of a copy of this range. */
  T decode(byte[] bytes, int start, int end) throws IOException {
    int hash = 1;
    for (int at = start; at < end; at++) {
      hash = 31 * hash + bytes[at];
    }
    int slot = Math.floorMod(hash, slots.length);
    Entry<T> recent = slots[slot];
    if (recent != null && Arrays.equals(recent.key, 0, recent.key.length, bytes, start, end)) {
      return recent.value;
    }
    byte[] key = Arrays.copyOfRange(bytes, start, end);
    T value = decoder.decode(key);
    if (key.length <= mostBytesKept) {
      slots[slot] = new Entry<>(key, value);
    }
    return value;
  }

  interface Decoder<T> {
    T decode(byte[] bytes) throws IOException;
  }

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Entry<T>(byte[] key, T value) {}
}
