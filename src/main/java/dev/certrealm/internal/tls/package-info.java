/** What settings can ask of a TLS context beyond its API. */
@NullMarked
package dev.certrealm.internal.tls;

import org.jspecify.annotations.NullMarked;
