package dev.certrealm.benchmark;

import dev.certrealm.internal.cert.BouncyCastle;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertPathBuilder;
import java.security.cert.CertStore;
import java.security.cert.CertificateException;
import java.security.cert.CollectionCertStoreParameters;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509CertSelector;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Set;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/** What a service would use without certrealm. Neither takes a name or maps a role. */
final class Peers {
  private final X509TrustManager jdk;
  private final Set<TrustAnchor> anchors;

  Peers(X509Certificate root) throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    store.setCertificateEntry("root", root);
    TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
    factory.init(store);
    jdk = (X509TrustManager) factory.getTrustManagers()[0];
    anchors = Set.of(new TrustAnchor(root, null));
  }

  Object jdkTrustManager(X509Certificate[] chain) throws CertificateException {
    jdk.checkClientTrusted(chain, "UNKNOWN");
    return chain;
  }

  Object bouncyCastleBuilder(X509Certificate[] chain) throws GeneralSecurityException {
    X509CertSelector client = new X509CertSelector();
    client.setCertificate(chain[0]);
    PKIXBuilderParameters parameters = new PKIXBuilderParameters(anchors, client);
    parameters.setRevocationEnabled(false);
    parameters.addCertStore(
        CertStore.getInstance("Collection", new CollectionCertStoreParameters(List.of(chain))));
    return CertPathBuilder.getInstance("PKIX", BouncyCastle.PROVIDER).build(parameters);
  }
}
