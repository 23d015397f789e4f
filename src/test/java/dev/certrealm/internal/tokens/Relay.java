package dev.certrealm.internal.tokens;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;

/** Passes TCP on to a port on loopback, and can fall silent with its connections open. */
final class Relay implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final Queue<Socket> sockets = new ConcurrentLinkedQueue<>();
  private final CountDownLatch hungConnectionEnded = new CountDownLatch(1);
  private volatile String hangsAt;

  Relay(int serverPort) throws IOException {
    inBackground(
        () -> {
          while (!listener.isClosed()) {
            Socket client = listener.accept();
            sockets.add(client);
            Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
            sockets.add(server);
            inBackground(() -> passRequests(client, server));
            inBackground(
                () -> {
                  try (client) {
                    server.getInputStream().transferTo(client.getOutputStream());
                  }
                });
          }
        });
  }

  int port() {
    return listener.getLocalPort();
  }

  /** A connection on which the client sends this text passes nothing on from then. */
  void hangAt(String text) {
    hangsAt = text;
  }

  void passNewConnections() {
    hangsAt = null;
  }

  /** Waits until a client has closed a connection that hung. */
  void awaitEndOfHungConnection() throws InterruptedException {
    hungConnectionEnded.await();
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  private void passRequests(Socket client, Socket server) throws IOException {
    try (server) {
      InputStream in = client.getInputStream();
      byte[] buffer = new byte[8192];
      for (int length = in.read(buffer); length >= 0; length = in.read(buffer)) {
        String text = hangsAt;
        if (text != null && new String(buffer, 0, length, ISO_8859_1).contains(text)) {
          discardTheRest(in);
          return;
        }
        server.getOutputStream().write(buffer, 0, length);
      }
    }
  }

  private void discardTheRest(InputStream in) throws IOException {
    try {
      in.transferTo(OutputStream.nullOutputStream());
    } finally {
      hungConnectionEnded.countDown();
    }
  }

  private static void inBackground(SocketWork work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException expected) {
                // Each of these threads ends when a socket is closed under it.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  private interface SocketWork {
    void run() throws IOException;
  }
}
