/**
 * Takes chains that someone else has seen the handshake of: a delegator, who may exchange one for a
 * token, or the service's own proxy, which forwards one in a header.
 */
@NullMarked
package dev.certrealm.delegation;

import org.jspecify.annotations.NullMarked;
