package dev.certrealm.internal.fetch;

import java.net.http.HttpTimeoutException;
import java.time.Duration;

/**
 * The time that one fetch may take. A limit on silence alone would let a server drip bytes for
 * ever.
 *
 * @param silence the longest wait for the head of an answer, and for each piece of its body
 */
record Deadline(Duration whole, Duration silence, long startNanos) {
  /** Returns how long the next wait may be. */
  Duration nextWait() throws HttpTimeoutException {
    Duration left = left();
    if (left.toMillis() <= 0) {
      throw missed();
    }
    return left.compareTo(silence) < 0 ? left : silence;
  }

  Duration left() {
    return whole.minusNanos(System.nanoTime() - startNanos);
  }

  HttpTimeoutException missed() {
    return new HttpTimeoutException(late(left().toMillis() <= 0 ? whole : silence));
  }

  static String late(Duration limit) {
    return "it timed out after " + limit.toMillis() + " ms";
  }
}
