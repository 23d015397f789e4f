package dev.certrealm.x509;

import dev.certrealm.diagnostics.Internal;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.cryptacular.util.CodecUtil;

/** Fingerprints. */
@Internal
public final class Sha256 {
  private Sha256() {}

  /** Returns the SHA-256 of the bytes in lower-case hexadecimal. */
  public static String hex(byte[] bytes) {
    return CodecUtil.hex(newDigest().digest(bytes));
  }

  private static MessageDigest newDigest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }
}
