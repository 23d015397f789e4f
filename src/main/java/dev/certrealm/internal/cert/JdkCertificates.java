package dev.certrealm.internal.cert;

import static dev.certrealm.internal.cert.DistinguishedName.isSame;

import java.io.ByteArrayInputStream;
import java.security.Provider;
import java.security.Security;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import javax.security.auth.x500.X500Principal;

/** Decodes certificates with the JDK's own parser, whichever provider is registered before it. */
public final class JdkCertificates {
  private JdkCertificates() {}

  /** Returns the certificate that the bytes start with. */
  public static X509Certificate first(byte[] der) throws CertificateException {
    return (X509Certificate) jdksFactory().generateCertificate(new ByteArrayInputStream(der));
  }

  /** Tells whether it is of the JDK's own class. */
  public static boolean isJdks(X509Certificate certificate) {
    return certificate.getClass().getModule() == Object.class.getModule();
  }

  /** Returns the certificates of a PKCS#7 bundle. */
  public static List<X509Certificate> all(byte[] bundle) throws CertificateException {
    return adopt(jdksFactory().generateCertificates(new ByteArrayInputStream(bundle)));
  }

  /** Inside a bundle or a store, the JDK leaves certificates to whichever provider is first. */
  public static List<X509Certificate> adopt(Collection<? extends Certificate> certificates)
      throws CertificateException {
    List<X509Certificate> adopted = new ArrayList<>();
    for (Certificate each : certificates) {
      adopted.add(first(each.getEncoded()));
    }
    return adopted;
  }

  /** Returns the candidates that have the name of this certificate's issuer. */
  public static Stream<X509Certificate> namedIssuers(
      X509Certificate issued, List<X509Certificate> candidates) {
    X500Principal issuer = issued.getIssuerX500Principal();
    return candidates.stream().filter(each -> isSame(each.getSubjectX500Principal(), issuer));
  }

  /** Returns the parser's own words for why it refused, without the wrappers around them. */
  public static String reasonOf(Throwable refusal) {
    Throwable cause = refusal.getCause();
    return cause != null && cause.getMessage() != null
        ? reasonOf(cause)
        : String.valueOf(refusal.getMessage());
  }

  /** A provider that is registered ahead of the JDK's must not change which certificates decode. */
  private static CertificateFactory jdksFactory() throws CertificateException {
    Provider jdks = Security.getProvider("SUN");
    return jdks == null
        ? CertificateFactory.getInstance("X.509")
        : CertificateFactory.getInstance("X.509", jdks);
  }
}
