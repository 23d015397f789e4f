/**
 * Reads files into text, or into trees that know their lines, and reloads them when they change.
 */
@NullMarked
package dev.certrealm.internal.input;

import org.jspecify.annotations.NullMarked;
