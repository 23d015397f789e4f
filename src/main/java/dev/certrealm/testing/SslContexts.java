package dev.certrealm.testing;

import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.util.Date;
import java.util.Set;
import javax.net.ssl.CertPathTrustManagerParameters;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.jspecify.annotations.Nullable;

/** Makes real TLS contexts that check validity periods by a test's clock. */
final class SslContexts {
  private static final String PASSWORD = "in memory only";

  private SslContexts() {}

  static SSLContext of(@Nullable TestCertificate presented, X509Certificate root, Clock clock) {
    try {
      KeyManager[] keys = {};
      if (presented != null) {
        KeyManagerFactory factory = KeyManagerFactory.getInstance("SunX509");
        factory.init(KeyFiles.keyStore(presented, PASSWORD), PASSWORD.toCharArray());
        keys = factory.getKeyManagers();
      }
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys, new TrustManager[] {new ClockedTrust(root, clock)}, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JVM cannot make a TLS context", e);
    }
  }

  /** The JDK's trust manager at the clock's time. JSSE adds its host name check around this. */
  private record ClockedTrust(X509Certificate root, Clock clock) implements X509TrustManager {
    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType)
        throws CertificateException {
      atThisTime().checkClientTrusted(chain, authType);
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType)
        throws CertificateException {
      atThisTime().checkServerTrusted(chain, authType);
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
      return new X509Certificate[] {root};
    }

    private X509TrustManager atThisTime() throws CertificateException {
      try {
        var parameters = new PKIXBuilderParameters(Set.of(new TrustAnchor(root, null)), null);
        parameters.setRevocationEnabled(false);
        parameters.setDate(Date.from(clock.instant()));
        TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
        factory.init(new CertPathTrustManagerParameters(parameters));
        return (X509TrustManager) factory.getTrustManagers()[0];
      } catch (GeneralSecurityException e) {
        throw new CertificateException(e);
      }
    }
  }
}
