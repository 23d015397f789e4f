package dev.certrealm.internal.tokens;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.certrealm.internal.cert.Sha256;
import dev.certrealm.internal.path.ClientRequest;

/**
 * What the store keeps for one token.
 *
 * @param principal the user whom the chain named when the token was issued
 * @param request that chain, and its delegator
 */
public record StoredToken(
    String hash, String principal, String realm, ClientRequest request, long expiresAtMillis) {
  /** A token has 256 random bits and cannot be guessed, so its hash needs no salt or stretching. */
  public static String hashOf(String text) {
    return Sha256.hex(text.getBytes(UTF_8));
  }
}
