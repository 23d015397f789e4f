package dev.certrealm.internal.path;

import java.util.List;
import java.util.Map;

/**
 * The delegator or proxy that saw the handshake of a chain, and passed it on.
 *
 * @param isProxy whether it is the service's own proxy, which forwards the caller's chain in a
 *     header
 */
public record DelegatedBy(String user, String realm, boolean isProxy) {
  public List<Map.Entry<String, String>> metadata() {
    return List.of(
        Map.entry("pki_delegated_by_user", user), Map.entry("pki_delegated_by_realm", realm));
  }
}
