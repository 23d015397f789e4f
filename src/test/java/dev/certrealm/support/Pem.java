package dev.certrealm.support;

import java.security.cert.CertificateEncodingException;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Base64;
import java.util.stream.Collectors;

/** Clean PEM text, for a test to write or to mangle. */
public final class Pem {
  private Pem() {}

  /** Returns a block for each certificate. */
  public static String of(X509Certificate... certificates) {
    return Arrays.stream(certificates)
        .map(certificate -> block("CERTIFICATE", der(certificate)))
        .collect(Collectors.joining());
  }

  /** Returns one block, in lines of 64 characters that end in {@code \n}. */
  public static String block(String label, byte[] content) {
    String body = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(content);
    return "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----\n";
  }

  /** Returns the certificate's encoding. */
  public static byte[] der(X509Certificate certificate) {
    try {
      return certificate.getEncoded();
    } catch (CertificateEncodingException e) {
      throw new IllegalArgumentException(e);
    }
  }
}
