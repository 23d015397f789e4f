/** Collects faults in chains and problems in settings, and makes any text safe to log. */
@NullMarked
package dev.certrealm.internal.diagnostics;

import org.jspecify.annotations.NullMarked;
