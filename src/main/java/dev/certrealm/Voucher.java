package dev.certrealm;

import dev.certrealm.diagnostics.Internal;

/**
 * Whoever vouches for a chain whose handshake happened elsewhere.
 *
 * @param isProxy whether it is the service's own proxy, which forwards the caller's chain in a
 *     header
 */
@Internal
public record Voucher(String user, String realm, boolean isProxy) {}
