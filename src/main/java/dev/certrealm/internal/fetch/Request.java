package dev.certrealm.internal.fetch;

import java.net.URI;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An HTTP request: a POST if it has a body, and else a GET. */
@SuppressWarnings("ArrayRecordComponent")
record Request(URI address, Map<String, String> headers, byte @Nullable [] body) {
  // A cache on the way must ask its origin, or a revocation could be held back until it expires.
  private static final Map<String, String> ALWAYS =
      Map.of("User-Agent", "certrealm", "Accept", "*/*", "Cache-Control", "no-cache");

  static Request get(URI address, Map<String, String> conditions) {
    return new Request(address, ALWAYS, null).with(conditions);
  }

  static Request ocsp(URI address, byte[] der) {
    return new Request(address, ALWAYS, der)
        .with(Map.of("Content-Type", "application/ocsp-request"));
  }

  Request with(Map<String, String> more) {
    Map<String, String> all = new LinkedHashMap<>(headers);
    all.putAll(more);
    return new Request(address, all, body);
  }

  Request to(URI other) {
    return new Request(other, headers, body);
  }

  boolean isTls() {
    return "https".equalsIgnoreCase(address.getScheme());
  }
}
