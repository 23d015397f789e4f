package dev.certrealm.tls;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.security.cert.X509Certificate;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLServerSocket;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** A TLS server socket on loopback, with which clients exchange one byte. */
public final class Loopback implements AutoCloseable {
  // Only so that a fault fails a test, and does not hang it.
  private static final int PATIENCE_MILLIS = 120_000;
  private static final InetAddress ADDRESS = InetAddress.getLoopbackAddress();

  private final SSLServerSocket listener;

  /** Starts to listen. */
  public Loopback(SSLContext server) throws IOException {
    listener = (SSLServerSocket) server.getServerSocketFactory().createServerSocket(0, 50, ADDRESS);
    listener.setSoTimeout(PATIENCE_MILLIS);
  }

  /** Makes one connection to a new listener. */
  public static Outcome connect(SSLContext client, SSLContext server) throws Exception {
    try (Loopback loopback = new Loopback(server)) {
      return loopback.connect(client.getSocketFactory());
    }
  }

  public SSLServerSocket listener() {
    return listener;
  }

  public Outcome connect(SSLSocketFactory client) throws Exception {
    return connect(client, socket -> {});
  }

  /** Connects by address; {@code prepare} gets the client's socket before the handshake. */
  public Outcome connect(SSLSocketFactory client, Consumer<SSLSocket> prepare) throws Exception {
    FutureTask<Side> server = new FutureTask<>(() -> talk((SSLSocket) listener.accept()));
    new Thread(server).start();
    SSLSocket socket =
        (SSLSocket) client.createSocket(ADDRESS.getHostAddress(), listener.getLocalPort());
    prepare.accept(socket);
    return new Outcome(talk(socket), server.get(PATIENCE_MILLIS, MILLISECONDS));
  }

  /** Each side reads, so that a TLS 1.3 client learns of a refusal, and gets its ticket. */
  private static Side talk(SSLSocket socket) {
    try (socket) {
      socket.setSoTimeout(PATIENCE_MILLIS);
      socket.setTcpNoDelay(true);
      socket.getOutputStream().write(1);
      if (socket.getInputStream().read() < 0) {
        throw new EOFException();
      }
      return new Side(socket.getSession(), null);
    } catch (IOException e) {
      return new Side(null, e);
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }

  /** What one end saw: a session or a failure. */
  public record Side(@Nullable SSLSession session, @Nullable IOException failure) {
    /** Returns the other end's certificate, or null if it sent none. */
    public @Nullable X509Certificate peer() {
      if (session == null) {
        throw new AssertionError("the connection failed", failure);
      }
      try {
        return (X509Certificate) session.getPeerCertificates()[0];
      } catch (SSLPeerUnverifiedException e) {
        return null;
      }
    }
  }

  /** What both ends saw. */
  public record Outcome(Side client, Side server) {
    public boolean succeeded() {
      return client.failure == null && server.failure == null;
    }
  }
}
