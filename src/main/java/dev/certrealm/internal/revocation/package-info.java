/** Decides about a whole path from the revocation status of each certificate on it. */
@NullMarked
package dev.certrealm.internal.revocation;

import org.jspecify.annotations.NullMarked;
