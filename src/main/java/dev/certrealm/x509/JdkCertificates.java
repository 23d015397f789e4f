package dev.certrealm.x509;

import static dev.certrealm.x509.ParsedCertificate.jdksFactory;

import java.io.ByteArrayInputStream;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Decodes certificates with the JDK's own parser, whichever provider is registered before it. */
final class JdkCertificates {
  private JdkCertificates() {}

  /** Returns the certificate that the bytes start with. */
  static X509Certificate first(byte[] der) throws CertificateException {
    return (X509Certificate) jdksFactory().generateCertificate(new ByteArrayInputStream(der));
  }

  /** Returns the certificates of a PKCS#7 bundle. */
  static List<X509Certificate> all(byte[] bundle) throws CertificateException {
    return adopt(jdksFactory().generateCertificates(new ByteArrayInputStream(bundle)));
  }

  /** Inside a bundle or a store, the JDK leaves certificates to whichever provider is first. */
  static List<X509Certificate> adopt(Collection<? extends Certificate> certificates)
      throws CertificateException {
    List<X509Certificate> adopted = new ArrayList<>();
    for (Certificate each : certificates) {
      adopted.add(first(each.getEncoded()));
    }
    return adopted;
  }

  /** Returns the parser's own words for why it refused, without the wrappers around them. */
  static String reasonOf(Throwable refusal) {
    Throwable cause = refusal.getCause();
    return cause != null && cause.getMessage() != null
        ? reasonOf(cause)
        : String.valueOf(refusal.getMessage());
  }
}
