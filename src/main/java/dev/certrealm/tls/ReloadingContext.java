package dev.certrealm.tls;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.security.KeyManagementException;
import java.security.Provider;
import java.security.SecureRandom;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLContextSpi;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocketFactory;
import javax.net.ssl.SSLSessionContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;

/** The context that users hold. It makes each connection from the material in force just then. */
final class ReloadingContext extends SSLContextSpi {
  private final JsseContexts contexts;
  private final Negotiation negotiation;

  // Always the same one, since HttpsURLConnection keeps connections alive by their factory.
  private final SSLSocketFactory sockets = new Sockets();

  private ReloadingContext(JsseContexts contexts, Negotiation negotiation) {
    this.contexts = contexts;
    this.negotiation = negotiation;
  }

  static SSLContext of(JsseContexts contexts, Negotiation negotiation) {
    Provider provider = contexts.current().getProvider();
    return new SSLContext(new ReloadingContext(contexts, negotiation), provider, "TLS") {};
  }

  @Override
  protected void engineInit(KeyManager[] keys, TrustManager[] trust, SecureRandom random)
      throws KeyManagementException {
    throw new KeyManagementException("this context takes its keys and trust from its TlsConfig");
  }

  @Override
  protected SSLSocketFactory engineGetSocketFactory() {
    return sockets;
  }

  @Override
  protected SSLServerSocketFactory engineGetServerSocketFactory() {
    return new ServerSockets();
  }

  @Override
  protected SSLEngine engineCreateSSLEngine() {
    return configured(contexts.current().createSSLEngine());
  }

  @Override
  protected SSLEngine engineCreateSSLEngine(String host, int port) {
    return configured(contexts.current().createSSLEngine(host, port));
  }

  private SSLEngine configured(SSLEngine engine) {
    engine.setSSLParameters(negotiation.applyTo(engine.getSSLParameters()));
    return engine;
  }

  @Override
  protected SSLSessionContext engineGetServerSessionContext() {
    return contexts.current().getServerSessionContext();
  }

  @Override
  protected SSLSessionContext engineGetClientSessionContext() {
    return contexts.current().getClientSessionContext();
  }

  /** The JDK's HTTP server and client both apply these to each engine. */
  @Override
  protected SSLParameters engineGetDefaultSSLParameters() {
    return negotiation.parameters();
  }

  /** Some clients enable all that is supported, so this is no more than what is configured. */
  @Override
  protected SSLParameters engineGetSupportedSSLParameters() {
    return negotiation.parameters();
  }

  /** Makes each socket from the material in force, with the configured protocols and suites. */
  private final class Sockets extends SSLSocketFactory {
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

  /** Makes server sockets that follow a reload while they listen. */
  private final class ServerSockets extends SSLServerSocketFactory {
    private static final int DEFAULT_BACKLOG = 0;

    @Override
    public String[] getDefaultCipherSuites() {
      return sockets.getDefaultCipherSuites();
    }

    @Override
    public String[] getSupportedCipherSuites() {
      return sockets.getSupportedCipherSuites();
    }

    @Override
    public ServerSocket createServerSocket() throws IOException {
      return new ReloadingServerSocket(sockets, engineCreateSSLEngine());
    }

    @Override
    public ServerSocket createServerSocket(int port) throws IOException {
      return createServerSocket(port, DEFAULT_BACKLOG);
    }

    @Override
    public ServerSocket createServerSocket(int port, int backlog) throws IOException {
      return createServerSocket(port, backlog, null);
    }

    @Override
    public ServerSocket createServerSocket(int port, int backlog, @Nullable InetAddress address)
        throws IOException {
      ServerSocket socket = createServerSocket();
      try {
        socket.bind(new InetSocketAddress(address, port), backlog);
        return socket;
      } catch (IOException | RuntimeException e) {
        socket.close();
        throw e;
      }
    }
  }
}
