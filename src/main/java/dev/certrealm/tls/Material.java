package dev.certrealm.tls;

import java.util.List;
import javax.net.ssl.KeyManager;
import org.jspecify.annotations.Nullable;

/**
 * All that a context has read from its files, which a reload replaces as one.
 *
 * @param trust null where the verification mode is none
 */
record Material(
    List<KeyManager> keyManagers, @Nullable PeerTrust trust, List<TlsCertificate> certificates) {}
