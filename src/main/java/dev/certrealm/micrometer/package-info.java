/** Meters for Micrometer. It needs {@code micrometer-core}, which the application brings. */
@NullMarked
package dev.certrealm.micrometer;

import org.jspecify.annotations.NullMarked;
