/**
 * Validates one certification path by RFC 5280, section 6.1. Each rule has a class, and {@code
 * PathValidator} runs them.
 */
@NullMarked
package dev.certrealm.internal.checks;

import org.jspecify.annotations.NullMarked;
