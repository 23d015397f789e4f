package dev.certrealm.delegation;

import java.security.SecureRandom;
import java.time.Duration;
import java.util.Base64;

/** A new token. Its text is a secret, which nothing else keeps. Immutable. */
public final class AccessToken {
  private static final String PREFIX = "crt_";
  private static final int RANDOM_BYTES = 32;
  private static final int LENGTH = PREFIX.length() + 43;
  private static final SecureRandom RANDOM = new SecureRandom();

  private final String value;
  private final Duration lifetime;

  AccessToken(Duration lifetime) {
    byte[] bits = new byte[RANDOM_BYTES];
    RANDOM.nextBytes(bits);
    this.value = PREFIX + Base64.getUrlEncoder().withoutPadding().encodeToString(bits);
    this.lifetime = lifetime;
  }

  /** Tells whether the text has the shape of ours, so that junk never reaches the store. */
  static boolean looksLikeOne(String text) {
    return text.length() == LENGTH && hasPrefix(text);
  }

  static boolean hasPrefix(String text) {
    return text.startsWith(PREFIX);
  }

  /** Returns the text for {@code Authorization: Bearer}. */
  public String value() {
    return value;
  }

  /** Returns how long it lasts from its issue, unless it is ended sooner. */
  public Duration lifetime() {
    return lifetime;
  }

  @Override
  public String toString() {
    return "AccessToken[lifetime=" + lifetime + "]";
  }
}
