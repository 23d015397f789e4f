/**
 * Turns files, as people save them, into text or into trees that know their lines. Nothing here is
 * public API.
 */
@NullMarked
package dev.certrealm.input;

import org.jspecify.annotations.NullMarked;
