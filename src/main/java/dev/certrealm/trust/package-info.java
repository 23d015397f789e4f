/**
 * Finds a path from a client's certificate to an anchor, and validates it. Nothing here is public
 * API.
 */
@NullMarked
package dev.certrealm.trust;

import org.jspecify.annotations.NullMarked;
