package dev.certrealm.tls;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** Makes each socket from the material in force, with the configured protocols and suites. */
final class ReloadingSocketFactory extends SSLSocketFactory {
  private final JsseContexts contexts;
  private final Negotiation negotiation;

  ReloadingSocketFactory(JsseContexts contexts, Negotiation negotiation) {
    this.contexts = contexts;
    this.negotiation = negotiation;
  }

  private SSLSocketFactory current() {
    return contexts.current().getSocketFactory();
  }

  private Socket configured(Socket socket) {
    SSLSocket secure = (SSLSocket) socket;
    secure.setSSLParameters(negotiation.applyTo(secure.getSSLParameters()));
    return secure;
  }

  @Override
  public String[] getDefaultCipherSuites() {
    return negotiation.cipherSuites().toArray(String[]::new);
  }

  @Override
  public String[] getSupportedCipherSuites() {
    return getDefaultCipherSuites();
  }

  @Override
  public Socket createSocket() throws IOException {
    return configured(current().createSocket());
  }

  @Override
  public Socket createSocket(Socket plain, String host, int port, boolean autoClose)
      throws IOException {
    return configured(current().createSocket(plain, host, port, autoClose));
  }

  @Override
  public Socket createSocket(Socket plain, @Nullable InputStream consumed, boolean autoClose)
      throws IOException {
    return configured(current().createSocket(plain, consumed, autoClose));
  }

  @Override
  public Socket createSocket(String host, int port) throws IOException {
    return configured(current().createSocket(host, port));
  }

  @Override
  public Socket createSocket(String host, int port, InetAddress local, int localPort)
      throws IOException {
    return configured(current().createSocket(host, port, local, localPort));
  }

  @Override
  public Socket createSocket(InetAddress host, int port) throws IOException {
    return configured(current().createSocket(host, port));
  }

  @Override
  public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort)
      throws IOException {
    return configured(current().createSocket(host, port, local, localPort));
  }
}
