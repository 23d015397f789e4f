package dev.certrealm;

import java.io.IOException;
import java.net.InetAddress;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;

/** Real TLS handshakes between two sockets of this process. */
public final class Loopback {
  private static final int PATIENCE_MILLIS = 60_000;

  private Loopback() {}

  /**
   * Returns the server's session. The server asks for a certificate; the client checks the host.
   */
  public static SSLSession handshake(SSLContext server, SSLContext client) throws Exception {
    return handshake(server, client, "TLSv1.3");
  }

  /** Throws what the server met, with what the client met as suppressed. */
  public static SSLSession handshake(SSLContext server, SSLContext client, String protocol)
      throws Exception {
    InetAddress address = InetAddress.getLoopbackAddress();
    try (var listener =
        (SSLServerSocket) server.getServerSocketFactory().createServerSocket(0, 1, address)) {
      listener.setWantClientAuth(true);
      listener.setEnabledProtocols(new String[] {protocol});
      listener.setSoTimeout(PATIENCE_MILLIS);
      FutureTask<Integer> call =
          new FutureTask<>(() -> call(client, address, listener.getLocalPort()));
      new Thread(call, "loopback client").start();
      SSLSession session;
      try (var socket = (SSLSocket) listener.accept()) {
        socket.setSoTimeout(PATIENCE_MILLIS);
        socket.startHandshake();
        socket.getOutputStream().write(1);
        session = socket.getSession();
      } catch (IOException serverFailure) {
        try {
          call.get();
        } catch (ExecutionException clientFailure) {
          serverFailure.addSuppressed(clientFailure.getCause());
        }
        throw serverFailure;
      }
      // Only now: the client's close waits for the server's.
      call.get();
      return session;
    }
  }

  private static int call(SSLContext client, InetAddress address, int port) throws IOException {
    try (var socket = (SSLSocket) client.getSocketFactory().createSocket(address, port)) {
      SSLParameters parameters = socket.getSSLParameters();
      parameters.setEndpointIdentificationAlgorithm("HTTPS");
      socket.setSSLParameters(parameters);
      socket.setSoTimeout(PATIENCE_MILLIS);
      socket.startHandshake();
      // In TLS 1.3 the client is done first, and must not hang up on the server.
      return socket.getInputStream().read();
    }
  }
}
