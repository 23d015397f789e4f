package dev.certrealm.internal.fetch;

import java.time.Duration;

/**
 * What all the fetching of one checker shares.
 *
 * @param timeout a client's wait for one server
 * @param refresh the longest time between two fetches
 * @param onNews is run when answers that were given may have become wrong
 */
record FetchSettings(
    Http http, Duration timeout, Duration refresh, Duration grace, Runnable onNews, FetchLog log) {
  /** Returns the time within which a revocation takes effect while its source answers. */
  Duration promise() {
    return refresh.multipliedBy(2);
  }
}
