package dev.certrealm.trust;

/**
 * Knows which certificates are revoked. Get a {@code RevocationChecker}; this is not for
 * applications to implement.
 */
public interface Revocation {}
