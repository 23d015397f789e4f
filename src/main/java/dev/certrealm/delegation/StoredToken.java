package dev.certrealm.delegation;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.Voucher;
import dev.certrealm.trust.SentChain;
import dev.certrealm.x509.Sha256;

/**
 * What a token is a handle to.
 *
 * @param principal the user whom the chain named when the token was issued
 */
record StoredToken(
    String hash,
    String principal,
    String realm,
    Voucher delegator,
    SentChain chain,
    long expiresAtMillis) {
  /** With 256 random bits there is nothing to guess, so a plain hash is enough. */
  static String hashOf(String text) {
    return Sha256.hex(text.getBytes(UTF_8));
  }
}
