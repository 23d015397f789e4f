package dev.certrealm;

import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.io.ByteArrayInputStream;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.stream.Stream;

/** Puts together what a client sends, where that is not its own tidy chain. */
public final class Chains {
  private Chains() {}

  /** Returns the client's certificate, then the certificate of each CA. */
  public static List<X509Certificate> sent(TestCertificate client, TestCa... hints) {
    return Stream.concat(Stream.of(client.certificate()), Stream.of(hints).map(TestCa::certificate))
        .toList();
  }

  /** Returns the certificate with the last bit of its signature flipped. */
  public static X509Certificate altered(X509Certificate certificate) throws CertificateException {
    byte[] der = certificate.getEncoded();
    der[der.length - 1] ^= 1;
    return decode(der);
  }

  static X509Certificate decode(byte[] der) throws CertificateException {
    return (X509Certificate)
        CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(der));
  }
}
