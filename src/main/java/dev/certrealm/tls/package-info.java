/**
 * Turns TLS settings into an {@code SSLContext} that follows its files and explains the peers that
 * it refuses. Start at {@link dev.certrealm.tls.TlsConfig}.
 */
@NullMarked
package dev.certrealm.tls;

import org.jspecify.annotations.NullMarked;
