/**
 * Loads settings and hands them to the builders. Start at {@link dev.certrealm.config.PkiConfig}.
 */
@NullMarked
package dev.certrealm.config;

import org.jspecify.annotations.NullMarked;
