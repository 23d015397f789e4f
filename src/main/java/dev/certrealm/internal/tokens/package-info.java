/** Keeps access tokens, in memory or in a database. */
@NullMarked
package dev.certrealm.internal.tokens;

import org.jspecify.annotations.NullMarked;
