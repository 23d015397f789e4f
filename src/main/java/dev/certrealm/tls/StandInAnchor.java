package dev.certrealm.tls;

import static dev.certrealm.internal.cert.DerOutput.encode;
import static dev.certrealm.internal.cert.DerValue.SEQUENCE;
import static dev.certrealm.internal.cert.DerValue.UTC_TIME;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.certrealm.internal.cert.JdkCertificates;
import java.security.PublicKey;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.HexFormat;
import javax.security.auth.x500.X500Principal;

/**
 * Wraps a name and a key as an unsigned version 1 certificate, since a trust manager takes anchors
 * in no other form. The real issuer's certificate will not do: the JDK ignores it if its name is
 * encoded differently, or if it does not match the authority key identifier of the certificate that
 * it issued.
 */
final class StandInAnchor {
  // The JDK reads none of these in an anchor, but a certificate must have them.
  private static final byte[] SERIAL = HexFormat.of().parseHex("020101");
  private static final byte[] SHA256_WITH_RSA =
      HexFormat.of().parseHex("300d06092a864886f70d01010b0500");
  private static final byte[] SIGNATURE = HexFormat.of().parseHex("03020000");
  private static final byte[] EPOCH = encode(UTC_TIME, "700101000000Z".getBytes(US_ASCII));

  private StandInAnchor() {}

  static X509Certificate of(X500Principal name, PublicKey key) throws CertificateException {
    byte[] subject = name.getEncoded();
    byte[] validity = encode(SEQUENCE, EPOCH, EPOCH);
    byte[] body =
        encode(SEQUENCE, SERIAL, SHA256_WITH_RSA, subject, validity, subject, key.getEncoded());
    return JdkCertificates.first(encode(SEQUENCE, body, SHA256_WITH_RSA, SIGNATURE));
  }
}
