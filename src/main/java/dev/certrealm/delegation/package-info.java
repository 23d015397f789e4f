/**
 * Authenticates clients whose TLS handshake took place elsewhere: at a delegator, which may
 * exchange the chain for a token, or at the service's own proxy, which forwards the chain in a
 * header.
 */
@NullMarked
package dev.certrealm.delegation;

import org.jspecify.annotations.NullMarked;
