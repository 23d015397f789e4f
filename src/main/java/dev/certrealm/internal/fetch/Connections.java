package dev.certrealm.internal.fetch;

import dev.certrealm.internal.path.ServedRealm;
import dev.certrealm.internal.status.BadDataException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.Socket;
import java.security.cert.CertPathBuilderException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** Takes a request to its server, by way of the JVM's proxy and TLS settings. Thread-safe. */
final class Connections {
  private static final Set<Integer> MAY_WANT_A_CERTIFICATE = Set.of(400, 401, 403);
  private static final long CLOSING_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

  private final Supplier<List<ServedRealm>> realms;
  private final DaemonThreads threads = new DaemonThreads(null);
  private final ScheduledThreadPoolExecutor timer = threads.timer();
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private @Nullable JdkClient client;
  private volatile long lastAnswerNanos = System.nanoTime() - CLOSING_NANOS;

  Connections(Supplier<List<ServedRealm>> realms) {
    this.realms = realms;
  }

  /** A retry takes a new connection, as the next one in the pool may be closed too. */
  HttpAnswer send(Request request, Deadline deadline, boolean isRetry) throws IOException {
    Proxy proxy = Proxies.of(request.address());
    HttpAnswer answer;
    try {
      answer =
          proxy.type() == Proxy.Type.SOCKS || (isRetry && proxy.type() == Proxy.Type.DIRECT)
              ? sendOnSocket(
                  request, proxy, ServerTrust.context(realms).getSocketFactory(), deadline)
              : sendByClient(request, deadline);
    } catch (IOException e) {
      if (!Http.isCausedBy(e, SSLException.class)) {
        throw e;
      }
      try {
        return sendAsTheJvm(request, proxy, deadline);
      } catch (IOException second) {
        // Whichever knew the server's CA has more to say.
        throw Http.isCausedBy(e, CertPathBuilderException.class) ? second : e;
      }
    }
    if (request.isTls() && MAY_WANT_A_CERTIFICATE.contains(answer.status())) {
      answer.body().close();
      try {
        return sendAsTheJvm(request, proxy, deadline);
      } catch (SSLException ignored) {
        // The JVM's own trust does not know the server, so the first answer stands.
      }
    }
    return answer;
  }

  /**
   * An application may have set its trust, or its client key, in the JVM's default factory alone.
   */
  private HttpAnswer sendAsTheJvm(Request request, Proxy proxy, Deadline deadline)
      throws IOException {
    return sendOnSocket(request, proxy, HttpsURLConnection.getDefaultSSLSocketFactory(), deadline);
  }

  /**
   * Tells whether the pool may hold connections that a server is just closing, as HTTP/1.0 ones do.
   */
  boolean hasJustPooled() {
    return System.nanoTime() - lastAnswerNanos < CLOSING_NANOS;
  }

  private HttpAnswer sendByClient(Request request, Deadline deadline) throws IOException {
    HttpAnswer answer = client().send(request, deadline);
    lastAnswerNanos = System.nanoTime();
    if (answer.status() != HttpURLConnection.HTTP_PROXY_AUTH) {
      return answer;
    }
    answer.body().close();
    String authorization =
        Proxies.authorizationFor(request.address())
            .orElseThrow(
                () ->
                    new BadDataException(
                        "the proxy asks for a password (HTTP status 407); set http.proxyUser and"
                            + " http.proxyPassword, or a default Authenticator"));
    return client().send(request.with(Map.of("Proxy-Authorization", authorization)), deadline);
  }

  private synchronized JdkClient client() throws IOException {
    if (isClosed()) {
      throw new IOException(Http.CLOSED);
    } else if (client == null) {
      client = new JdkClient(ServerTrust.context(realms));
    }
    return client;
  }

  private HttpAnswer sendOnSocket(
      Request request, Proxy proxy, SSLSocketFactory tls, Deadline deadline) throws IOException {
    Socket socket = new Socket(proxy);
    sockets.add(socket);
    Future<?> alarm =
        timer.schedule(() -> hangUp(socket), deadline.left().toNanos(), TimeUnit.NANOSECONDS);
    Runnable end =
        () -> {
          alarm.cancel(false);
          hangUp(socket);
        };
    try {
      HttpAnswer answer = SocketRequest.send(request, socket, proxy, tls, deadline);
      InputStream body =
          new FilterInputStream(answer.body()) {
            @Override
            public void close() {
              end.run();
            }
          };
      return new HttpAnswer(answer.status(), answer.headers(), body);
    } catch (IOException | RuntimeException e) {
      end.run();
      throw e;
    }
  }

  /** Never blocks, as it closes the bare socket and not the TLS above it. */
  private void hangUp(Socket socket) {
    sockets.remove(socket);
    try {
      socket.close();
    } catch (IOException ignored) {
      // Nothing more is wanted of it.
    }
  }

  boolean isClosed() {
    return timer.isShutdown();
  }

  synchronized void close(Duration limit) {
    timer.shutdownNow();
    sockets.forEach(this::hangUp);
    if (client != null) {
      client.close(limit);
    }
    threads.join(limit);
  }
}
