/**
 * Makes certificates and results for tests, in memory. Start at {@link
 * dev.certrealm.testing.TestCa}.
 */
@NullMarked
package dev.certrealm.testing;

import org.jspecify.annotations.NullMarked;
