package dev.certrealm.revocation;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Makes HTTP requests within limits on time, size and redirects. It uses {@code HttpURLConnection}
 * because Java 17's {@code HttpClient} has a thread that nothing can end. Thread-safe.
 */
final class Http implements AutoCloseable {
  private static final int MOST_REDIRECTS = 3;
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
  private static final int TOO_MANY_REQUESTS = 429;

  private final Duration timeout;
  private final DaemonThreads threads = new DaemonThreads("certrealm-revocation-timer");
  private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, threads);
  private final Set<Call> calls = ConcurrentHashMap.newKeySet();

  /** The timeout is for connecting, and for each silence after that. */
  Http(Duration timeout) {
    this.timeout = timeout;
    timer.setRemoveOnCancelPolicy(true);
    timer.setKeepAliveTime(1, TimeUnit.MINUTES);
    timer.allowCoreThreadTimeOut(true);
  }

  /**
   * Gets an address, or posts an OCSP request to it.
   *
   * @throws BadDataException if the server is up, but its answer is of no use
   */
  <T> T send(URI address, byte @Nullable [] ocspRequest, Limits limits, BodyReader<T> reader)
      throws IOException {
    Call call = new Call();
    calls.add(call);
    Future<?> alarm = null;
    try {
      // A read timeout alone would let a server drip bytes for ever.
      alarm = timer.schedule(call::abort, limits.time().toMillis(), TimeUnit.MILLISECONDS);
      return follow(call, address, ocspRequest, limits, reader);
    } catch (IOException | RuntimeException e) {
      throw explain(e, call, limits);
    } finally {
      if (alarm != null) {
        alarm.cancel(false);
      }
      call.abort();
      calls.remove(call);
    }
  }

  private <T> T follow(
      Call call, URI first, byte @Nullable [] request, Limits limits, BodyReader<T> reader)
      throws IOException {
    URI address = first;
    for (int redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      HttpURLConnection connection = open(call, address, request);
      int status = connection.getResponseCode();
      if (status == HttpURLConnection.HTTP_OK) {
        InputStream body = call.untilAborted(connection.getInputStream());
        return reader.read(
            new LimitedInput(body, connection.getContentLengthLong(), limits.bytes()));
      } else if (status >= HttpURLConnection.HTTP_INTERNAL_ERROR || status == TOO_MANY_REQUESTS) {
        throw new IOException("HTTP status " + status);
      } else if (!REDIRECTS.contains(status)) {
        throw new BadDataException(
            status < 0 ? "its answer is not HTTP" : "it answered with HTTP status " + status);
      }
      address = redirect(address, connection.getHeaderField("Location"));
      connection.disconnect();
    }
    throw new BadDataException("it redirects over the limit of " + MOST_REDIRECTS + " times");
  }

  private HttpURLConnection open(Call call, URI address, byte @Nullable [] request)
      throws IOException {
    HttpURLConnection connection = (HttpURLConnection) address.toURL().openConnection();
    connection.setConnectTimeout((int) timeout.toMillis());
    connection.setReadTimeout((int) timeout.toMillis());
    connection.setInstanceFollowRedirects(false);
    connection.setUseCaches(false);
    connection.setRequestProperty("Accept", "*/*");
    // A connection that is kept alive is looked after by a thread that close() cannot end.
    connection.setRequestProperty("Connection", "close");
    if (request != null) {
      // Not streamed, so that the JDK can send it again if it picks a connection that has closed.
      connection.setDoOutput(true);
      connection.setRequestProperty("Content-Type", "application/ocsp-request");
    }
    call.connect(connection);
    if (request != null) {
      try (OutputStream out = connection.getOutputStream()) {
        out.write(request);
      }
    }
    return connection;
  }

  /** No CA has signed a redirect, so it must not lead us to a host that none has named. */
  private static URI redirect(URI from, @Nullable String location) throws BadDataException {
    if (location == null) {
      throw new BadDataException("it redirects to nowhere");
    }
    Optional<URI> to;
    try {
      to = Addresses.parse(from.resolve(location.replace(" ", "%20")).toString());
    } catch (IllegalArgumentException e) {
      to = Optional.empty();
    }
    return to.filter(uri -> uri.getHost().equalsIgnoreCase(from.getHost()))
        .orElseThrow(
            () ->
                new BadDataException(
                    "it redirects to "
                        + Addresses.show(location)
                        + ", which is not an HTTP address on the same host"));
  }

  private IOException explain(Exception failure, Call call, Limits limits) {
    if (timer.isShutdown()) {
      return new IOException(Fetcher.CLOSED);
    } else if (call.isAborted || failure instanceof SocketTimeoutException) {
      return new IOException(late(call.isAborted ? limits.time() : timeout));
    } else if (failure instanceof BadDataException bad) {
      return bad;
    } else if (failure instanceof UnknownHostException) {
      return new IOException("its host name is not known");
    }
    // Some of the JDK's messages repeat the address.
    String said = Objects.requireNonNullElse(failure.getMessage(), failure.getClass().getName());
    return new IOException("the request failed with " + Addresses.show(said));
  }

  static String late(Duration limit) {
    return "it timed out after " + limit.toMillis() + " ms";
  }

  @Override
  public void close() {
    timer.shutdownNow();
    calls.forEach(Call::abort);
    threads.join(timeout);
  }

  /** The most that one request may take, redirects included. */
  record Limits(Duration time, int bytes) {}

  /** Makes something of a body as it arrives. */
  interface BodyReader<T> {
    T read(InputStream body) throws IOException;
  }

  /** A request under way, which another thread can end. */
  private static final class Call {
    private volatile @Nullable HttpURLConnection connection;
    private volatile boolean isAborted;

    void connect(HttpURLConnection next) throws IOException {
      requireNotAborted();
      next.connect();
      connection = next;
      requireNotAborted();
    }

    InputStream untilAborted(InputStream body) {
      return new FilterInputStream(body) {
        @Override
        public int read(byte[] to, int start, int length) throws IOException {
          requireNotAborted();
          return super.read(to, start, length);
        }
      };
    }

    synchronized void abort() {
      isAborted = true;
      HttpURLConnection current = connection;
      connection = null;
      if (current != null) {
        current.disconnect();
      }
    }

    private void requireNotAborted() throws IOException {
      if (isAborted) {
        throw new IOException("aborted");
      }
    }
  }
}
