package dev.certrealm;

import dev.certrealm.diagnostics.Internal;
import java.util.List;
import java.util.Map;

/**
 * Whoever vouches for a chain whose handshake happened elsewhere.
 *
 * @param isProxy whether it is the service's own proxy, which forwards the caller's chain in a
 *     header
 */
@Internal
public record Voucher(String user, String realm, boolean isProxy) {
  List<Map.Entry<String, String>> metadata() {
    return List.of(
        Map.entry("pki_delegated_by_user", user), Map.entry("pki_delegated_by_realm", realm));
  }
}
