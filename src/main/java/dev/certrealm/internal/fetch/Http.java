package dev.certrealm.internal.fetch;

import dev.certrealm.internal.path.ServedRealm;
import dev.certrealm.internal.status.Addresses;
import dev.certrealm.internal.status.BadDataException;
import dev.certrealm.internal.status.LimitedInput;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.ProtocolException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.UnknownHostException;
import java.net.http.HttpTimeoutException;
import java.nio.channels.UnresolvedAddressException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;

/** Makes HTTP requests within limits on time, size and redirects. Thread-safe. */
final class Http implements AutoCloseable {
  static final String CLOSED = "it was not asked, as the revocation checker is closed";
  static final String CUT_SHORT = "the connection broke off before the answer was complete";
  static final String NOT_HTTP = "its answer is not HTTP";

  private static final int MOST_REDIRECTS = 3;
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
  private static final int TOO_MANY_REQUESTS = 429;

  private final Duration timeout;
  private final Predicate<String> isRedirectHost;
  private final Connections connections;

  /** The timeout is for the head of an answer, and for each silence after that. */
  Http(Duration timeout, Predicate<String> isRedirectHost, Supplier<List<ServedRealm>> realms) {
    this.timeout = timeout;
    this.isRedirectHost = isRedirectHost;
    this.connections = new Connections(realms);
  }

  /**
   * Reads the answer if its status is 200 or 304.
   *
   * @throws BadDataException if the server is up, but its answer is of no use
   */
  <T> T send(Request request, Limits limits, AnswerReader<T> reader) throws IOException {
    Deadline deadline = new Deadline(limits.time(), timeout, System.nanoTime());
    for (boolean isRetry = false; ; isRetry = true) {
      try {
        return follow(request, deadline, limits, isRetry, reader);
      } catch (IOException | RuntimeException e) {
        if (isRetry || !needsRetry(e, request)) {
          throw explain(e, deadline);
        }
      }
    }
  }

  private <T> T follow(
      Request first, Deadline deadline, Limits limits, boolean isRetry, AnswerReader<T> reader)
      throws IOException {
    Request request = first;
    for (int redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      HttpAnswer answer = connections.send(request, deadline, isRetry);
      try (InputStream body = answer.body()) {
        int status = answer.status();
        if (status == HttpURLConnection.HTTP_OK || status == HttpURLConnection.HTTP_NOT_MODIFIED) {
          long declared = answer.headers().firstValueAsLong("content-length").orElse(-1);
          return reader.read(
              new HttpAnswer(
                  status, answer.headers(), new LimitedInput(body, declared, limits.bytes())));
        } else if (status >= HttpURLConnection.HTTP_INTERNAL_ERROR || status == TOO_MANY_REQUESTS) {
          throw new Unavailable("HTTP status " + status);
        } else if (!REDIRECTS.contains(status)) {
          throw BadDataException.ofHttpStatus(status);
        }
      }
      String location =
          answer
              .headers()
              .firstValue("location")
              .orElseThrow(() -> new BadDataException("it redirects to nowhere"));
      request = request.to(redirect(first.address(), request.address(), location));
      if (limits.requiresTls() && !request.isTls()) {
        throw new BadDataException(
            "it redirects from https to http, where revocation.ignore_distribution_points does not"
                + " hold");
      }
    }
    throw new BadDataException("it redirects over the limit of " + MOST_REDIRECTS + " times");
  }

  /**
   * No CA has signed a redirect, so it must not lead to a host that neither CA nor operator named.
   */
  private URI redirect(URI first, URI from, String location) throws BadDataException {
    Optional<URI> to;
    try {
      to = Addresses.parse(from.resolve(location.replace(" ", "%20")).toString());
    } catch (IllegalArgumentException e) {
      to = Optional.empty();
    }
    return to.filter(
            uri ->
                uri.getHost().equalsIgnoreCase(first.getHost())
                    || isRedirectHost.test(uri.getHost()))
        .orElseThrow(
            () ->
                new BadDataException(
                    "it redirects to "
                        + Addresses.show(location)
                        + ", which is not an HTTP address on the same host or on one in"
                        + " revocation.redirect_hosts"));
  }

  /** Tells whether the connection was dropped, and has not been tried again yet. */
  private boolean needsRetry(Exception failure, Request request) {
    // The JDK itself repeats a GET that got not a byte in answer, though perhaps from its pool.
    boolean isRepeated =
        request.body() == null
            && String.valueOf(failure.getMessage()).contains("received no bytes")
            && !connections.hasJustPooled();
    return failure instanceof IOException
        && !isRepeated
        && !connections.isClosed()
        && Stream.of(
                BadDataException.class,
                Unavailable.class,
                HttpTimeoutException.class,
                SocketTimeoutException.class,
                ConnectException.class,
                UnknownHostException.class,
                ProtocolException.class,
                CertificateException.class)
            .noneMatch(kind -> isCausedBy(failure, kind));
  }

  private IOException explain(Exception failure, Deadline deadline) {
    if (connections.isClosed()) {
      return new IOException(CLOSED);
    } else if (failure instanceof BadDataException bad) {
      return bad;
    } else if (deadline.left().isNegative()
        || isCausedBy(failure, HttpTimeoutException.class)
        || isCausedBy(failure, SocketTimeoutException.class)) {
      return deadline.missed();
    } else if (isCausedBy(failure, UnknownHostException.class)
        || isCausedBy(failure, UnresolvedAddressException.class)) {
      return new IOException("its host name is not known");
    } else if (isCausedBy(failure, ProtocolException.class)
        || isCausedBy(failure, NumberFormatException.class)) {
      return new BadDataException(NOT_HTTP + ", or its head is over the limit");
    } else if (isCausedBy(failure, EOFException.class)
        && !isCausedBy(failure, SSLException.class)) {
      return new IOException(CUT_SHORT);
    }
    // The JDK's client has no words for a refused connection, and some of its words repeat the
    // address.
    String said =
        Objects.requireNonNullElse(
            failure.getMessage(),
            failure instanceof ConnectException
                ? "Connection refused, or no route"
                : failure.getClass().getName());
    return new IOException("the request failed with " + Addresses.show(said));
  }

  static boolean isCausedBy(Throwable failure, Class<? extends Throwable> kind) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .anyMatch(kind::isInstance);
  }

  @Override
  public void close() {
    connections.close(timeout);
  }

  /**
   * The most that one request may take, redirects included, and whether they must stay on https.
   */
  record Limits(Duration time, int bytes, boolean requiresTls) {}

  /** Makes something of an answer as it arrives. */
  interface AnswerReader<T> {
    T read(HttpAnswer answer) throws IOException;
  }

  /** The server says that it cannot answer now. */
  private static final class Unavailable extends IOException {
    private static final long serialVersionUID = 1L;

    Unavailable(String status) {
      super(status);
    }
  }
}
