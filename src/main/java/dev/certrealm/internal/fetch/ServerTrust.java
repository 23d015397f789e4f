package dev.certrealm.internal.fetch;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.path.ServedRealm;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertStore;
import java.security.cert.CertificateException;
import java.security.cert.CollectionCertStoreParameters;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509Certificate;
import java.util.Date;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javax.net.ssl.CertPathTrustManagerParameters;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;

/**
 * Trusts the https servers that the JVM's trust store does, and those under a realm's anchors, as a
 * private CA often serves its CRL under its own root. The JDK checks the path and the host name.
 */
final class ServerTrust extends X509ExtendedTrustManager {
  private final Supplier<List<ServedRealm>> realms;

  private ServerTrust(Supplier<List<ServedRealm>> realms) {
    this.realms = realms;
  }

  static SSLContext context(Supplier<List<ServedRealm>> realms) {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, new TrustManager[] {new ServerTrust(realms)}, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JVM has TLS", e);
    }
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine engine)
      throws CertificateException {
    requireAny(manager -> manager.checkServerTrusted(chain, type, engine));
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket)
      throws CertificateException {
    requireAny(manager -> manager.checkServerTrusted(chain, type, socket));
  }

  private void requireAny(Check check) throws CertificateException {
    String refusal = null;
    for (ServedRealm realm : realms.get()) {
      try {
        check.by(managerOf(factoryFor(realm)));
        return;
      } catch (GeneralSecurityException e) {
        refusal = e.getMessage();
      }
    }
    try {
      TrustManagerFactory jvm =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      jvm.init((KeyStore) null);
      check.by(managerOf(jvm));
    } catch (GeneralSecurityException | RuntimeException e) {
      throw new CertificateException(refusal == null ? e.getMessage() : refusal, e);
    }
  }

  @SuppressWarnings("JavaUtilDate")
  private static TrustManagerFactory factoryFor(ServedRealm realm) throws GeneralSecurityException {
    PKIXBuilderParameters parameters =
        new PKIXBuilderParameters(
            realm.anchors().get().stream()
                .map(anchor -> new TrustAnchor(anchor.certificate(), null))
                .collect(Collectors.toSet()),
            null);
    List<X509Certificate> intermediates =
        realm.intermediates().get().stream().map(ParsedCertificate::certificate).toList();
    parameters.addCertStore(
        CertStore.getInstance("Collection", new CollectionCertStoreParameters(intermediates)));
    parameters.setRevocationEnabled(false);
    parameters.setDate(Date.from(realm.clock().instant()));
    TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
    factory.init(new CertPathTrustManagerParameters(parameters));
    return factory;
  }

  private static X509ExtendedTrustManager managerOf(TrustManagerFactory factory)
      throws CertificateException {
    if (factory.getTrustManagers()[0] instanceof X509ExtendedTrustManager manager) {
      return manager;
    }
    throw new CertificateException("the JVM's trust manager cannot check a host name");
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type) throws CertificateException {
    throw new CertificateException("a host name cannot be checked without the connection");
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type) throws CertificateException {
    throw new CertificateException("only servers are trusted here");
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket)
      throws CertificateException {
    checkClientTrusted(chain, type);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine engine)
      throws CertificateException {
    checkClientTrusted(chain, type);
  }

  @Override
  public X509Certificate[] getAcceptedIssuers() {
    return new X509Certificate[0];
  }

  private interface Check {
    void by(X509ExtendedTrustManager manager) throws CertificateException;
  }
}
