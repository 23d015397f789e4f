package dev.certrealm.tls;

import java.net.Socket;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/**
 * A handshake under way, on a socket or on an engine: the JDK gives the two no common type.
 *
 * @param check calls a JDK trust manager with a path and this connection
 */
record Handshake(
    boolean peerIsServer,
    @Nullable SSLSession session,
    Supplier<SSLParameters> parameters,
    Consumer<SSLParameters> setParameters,
    Check check) {
  static final String HOST_CHECK = "HTTPS";

  static Handshake on(Socket socket, boolean peerIsServer, String authType) {
    SSLSocket secure = (SSLSocket) socket;
    return new Handshake(
        peerIsServer,
        secure.getHandshakeSession(),
        secure::getSSLParameters,
        secure::setSSLParameters,
        peerIsServer
            ? (jdk, path) -> jdk.checkServerTrusted(path, authType, secure)
            : (jdk, path) -> jdk.checkClientTrusted(path, authType, secure));
  }

  static Handshake on(SSLEngine engine, boolean peerIsServer, String authType) {
    return new Handshake(
        peerIsServer,
        engine.getHandshakeSession(),
        engine::getSSLParameters,
        engine::setSSLParameters,
        peerIsServer
            ? (jdk, path) -> jdk.checkServerTrusted(path, authType, engine)
            : (jdk, path) -> jdk.checkClientTrusted(path, authType, engine));
  }

  /**
   * Turns the JDK's host name check on or off. This must wait for the handshake: a new engine may
   * still become a server, and HTTP clients overwrite the setting. When turning it on, an algorithm
   * that the caller chose is kept.
   */
  void checkHostName(boolean check) {
    SSLParameters current = parameters.get();
    String algorithm = current.getEndpointIdentificationAlgorithm();
    if (check == (algorithm == null || algorithm.isEmpty())) {
      current.setEndpointIdentificationAlgorithm(check ? HOST_CHECK : "");
      setParameters.accept(current);
    }
  }

  interface Check {
    void run(X509ExtendedTrustManager jdk, X509Certificate[] path) throws CertificateException;
  }
}
