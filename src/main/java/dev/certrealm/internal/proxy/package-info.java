/** Decides whether a peer is the trusted proxy, and reads the certificates in its headers. */
@NullMarked
package dev.certrealm.internal.proxy;

import org.jspecify.annotations.NullMarked;
