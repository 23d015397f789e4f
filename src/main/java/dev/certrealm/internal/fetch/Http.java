package dev.certrealm.internal.fetch;

import dev.certrealm.internal.status.Addresses;
import dev.certrealm.internal.status.BadDataException;
import java.io.IOException;
import java.io.InputStream;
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
 * Makes HTTP requests within limits on time, size and redirects. It works on bare sockets, because
 * nothing can end the thread of Java 17's {@code HttpClient}, nor a read of {@code
 * HttpURLConnection} in a chunk's header. Thread-safe.
 */
final class Http implements AutoCloseable {
  private static final int MOST_REDIRECTS = 3;
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
  private static final int TOO_MANY_REQUESTS = 429;

  private final Duration timeout;
  private final DaemonThreads threads = new DaemonThreads("certrealm-revocation-timer");
  private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, threads);
  private final Set<HttpCall> calls = ConcurrentHashMap.newKeySet();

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
    HttpCall call = new HttpCall(timeout);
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
      HttpCall call, URI first, byte @Nullable [] request, Limits limits, BodyReader<T> reader)
      throws IOException {
    URI address = first;
    for (int redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      HttpAnswer answer = call.send(address, request);
      int status = answer.status();
      if (status == HttpURLConnection.HTTP_OK) {
        return reader.read(answer.body(limits.bytes()));
      } else if (status >= HttpURLConnection.HTTP_INTERNAL_ERROR || status == TOO_MANY_REQUESTS) {
        throw new IOException("HTTP status " + status);
      } else if (!REDIRECTS.contains(status)) {
        throw new BadDataException("it answered with HTTP status " + status);
      }
      address = redirect(address, answer.header("location"));
    }
    throw new BadDataException("it redirects over the limit of " + MOST_REDIRECTS + " times");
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

  private IOException explain(Exception failure, HttpCall call, Limits limits) {
    if (timer.isShutdown()) {
      return new IOException(Fetcher.CLOSED);
    } else if (call.isAborted() || failure instanceof SocketTimeoutException) {
      return new IOException(late(call.isAborted() ? limits.time() : timeout));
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
    calls.forEach(HttpCall::abort);
    threads.join(timeout);
  }

  /** The most that one request may take, redirects included. */
  record Limits(Duration time, int bytes) {}

  /** Makes something of a body as it arrives. */
  interface BodyReader<T> {
    T read(InputStream body) throws IOException;
  }
}
