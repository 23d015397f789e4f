package dev.certrealm.tls;

import dev.certrealm.testing.TestCertificate;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509KeyManager;
import javax.net.ssl.X509TrustManager;

/**
 * A client like curl -k: it sends its chain whichever CAs are named, and takes any server. As a
 * server it sends its chain as given, too.
 */
final class InsistentClient implements X509KeyManager, X509TrustManager {
  private final PrivateKey key;
  private final List<X509Certificate> chain;

  private InsistentClient(PrivateKey key, List<X509Certificate> chain) {
    this.key = key;
    this.chain = chain;
  }

  static SSLContext sending(TestCertificate own) throws GeneralSecurityException {
    return sending(own, own.chain());
  }

  static SSLContext sending(TestCertificate own, List<X509Certificate> chain)
      throws GeneralSecurityException {
    InsistentClient client = new InsistentClient(own.keyPair().getPrivate(), chain);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(new KeyManager[] {client}, new TrustManager[] {client}, null);
    return context;
  }

  @Override
  public String chooseClientAlias(String[] types, Principal[] issuers, Socket socket) {
    return List.of(types).contains(key.getAlgorithm()) ? "own" : null;
  }

  @Override
  public X509Certificate[] getCertificateChain(String alias) {
    return chain.toArray(X509Certificate[]::new);
  }

  @Override
  public PrivateKey getPrivateKey(String alias) {
    return key;
  }

  @Override
  public String[] getClientAliases(String type, Principal[] issuers) {
    return new String[] {"own"};
  }

  @Override
  public String[] getServerAliases(String type, Principal[] issuers) {
    return null;
  }

  @Override
  public String chooseServerAlias(String type, Principal[] issuers, Socket socket) {
    return chooseClientAlias(new String[] {type}, issuers, socket);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] sent, String authType) {}

  @Override
  public void checkServerTrusted(X509Certificate[] sent, String authType) {}

  @Override
  public X509Certificate[] getAcceptedIssuers() {
    return new X509Certificate[0];
  }
}
