package dev.certrealm.tls;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.certrealm.internal.cert.DerOutput;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.security.PublicKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.HexFormat;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;

/**
 * Wraps a name and a key as an unsigned version 1 certificate, since a trust manager takes anchors
 * in no other form. The real issuer's certificate will not do: the JDK ignores it if its name is
 * encoded differently, or if it does not match the authority key identifier of the certificate that
 * it issued.
 */
final class StandInAnchor {
  private static final int SEQUENCE = 0x30;
  private static final int UTC_TIME = 0x17;

  // The JDK reads none of these in an anchor, but a certificate must have them.
  private static final byte[] SERIAL = HexFormat.of().parseHex("020101");
  private static final byte[] SHA256_WITH_RSA =
      HexFormat.of().parseHex("300d06092a864886f70d01010b0500");
  private static final byte[] SIGNATURE = HexFormat.of().parseHex("03020000");
  private static final byte[] EPOCH = der(UTC_TIME, "700101000000Z".getBytes(US_ASCII));

  private StandInAnchor() {}

  static X509Certificate of(X500Principal name, PublicKey key) throws CertificateException {
    byte[] subject = name.getEncoded();
    byte[] validity = der(SEQUENCE, EPOCH, EPOCH);
    byte[] body =
        der(SEQUENCE, SERIAL, SHA256_WITH_RSA, subject, validity, subject, key.getEncoded());
    byte[] certificate = der(SEQUENCE, body, SHA256_WITH_RSA, SIGNATURE);
    return (X509Certificate)
        CertificateFactory.getInstance("X.509")
            .generateCertificate(new ByteArrayInputStream(certificate));
  }

  private static byte[] der(int tag, byte[]... parts) {
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    Stream.of(parts).forEach(content::writeBytes);
    return DerOutput.encode(tag, content.toByteArray());
  }
}
