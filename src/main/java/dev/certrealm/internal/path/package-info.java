/**
 * Holds a realm's trust anchors, and searches for a valid path from a client to one of them. Where
 * there is none, it finds the fault that came closest.
 */
@NullMarked
package dev.certrealm.internal.path;

import org.jspecify.annotations.NullMarked;
