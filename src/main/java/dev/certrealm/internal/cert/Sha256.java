package dev.certrealm.internal.cert;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.cryptacular.util.CodecUtil;

/** Fingerprints. */
public final class Sha256 {
  private Sha256() {}

  /** Returns the SHA-256 of the bytes in lower-case hexadecimal. */
  public static String hex(byte[] bytes) {

    try {
      return CodecUtil.hex(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }
}
