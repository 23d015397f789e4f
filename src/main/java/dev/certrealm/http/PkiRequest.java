package dev.certrealm.http;

import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.http.HandlerBridges;
import dev.certrealm.internal.path.ClientRequest;
import dev.certrealm.internal.realm.Authenticator;
import java.io.InputStream;
import java.net.InetAddress;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;

/** What the handler needs of one HTTP request, whichever server took it. */
public final class PkiRequest {
  private final String method;
  private final String path;
  private final String query;
  private final Function<String, ? extends @Nullable List<String>> headers;
  private final @Nullable InetAddress peerAddress;
  private final Authenticator.RequestSource connection;
  private final Callable<InputStream> body;

  private PkiRequest(Builder builder) {
    int mark = builder.target.indexOf('?');
    this.method = builder.method;
    this.path = mark < 0 ? builder.target : builder.target.substring(0, mark);
    this.query = mark < 0 ? "" : builder.target.substring(mark + 1);
    this.headers = builder.headers;
    this.peerAddress = builder.peerAddress;
    this.connection = builder.connection;
    this.body = builder.body;
  }

  /**
   * Starts a request.
   *
   * @param target the path below the application's root, with any query: {@code /a/b?pretty}
   */
  public static Builder builder(String method, String target) {
    return new Builder(
        Objects.requireNonNull(method, "method"), Objects.requireNonNull(target, "target"));
  }

  /** Returns the values of a header, one for each time that it occurs. */
  public List<String> headers(String name) {
    List<String> values = headers.apply(name);
    return values == null ? List.of() : values;
  }

  /** Returns the connection's own address, if it is known. */
  public Optional<InetAddress> peerAddress() {
    return Optional.ofNullable(peerAddress);
  }

  String method() {
    return method;
  }

  String path() {
    return path;
  }

  /** Returns the values of a query parameter, still encoded. */
  List<String> parameters(String name) {
    return Stream.of(query.split("&", -1))
        .filter(part -> part.startsWith(name + "="))
        .map(part -> part.substring(name.length() + 1))
        .toList();
  }

  boolean wantsPretty() {
    return Stream.of(query.split("&", -1)).anyMatch(part -> part.matches("pretty(=|=true)?"));
  }

  Authenticator.RequestSource connection() {
    return connection;
  }

  Callable<InputStream> body() {
    return body;
  }

  @Override
  public String toString() {
    return SafeText.quote(method + " " + path)
        + peerAddress().map(peer -> " from " + peer.getHostAddress()).orElse("");
  }

  /** Builds a {@link PkiRequest}. Not thread-safe. */
  public static final class Builder {
    static {
      HandlerBridges.CONNECTION.set((builder, source) -> builder.connection = source);
    }

    private final String method;
    private final String target;
    private Function<String, ? extends @Nullable List<String>> headers = name -> List.of();
    private @Nullable InetAddress peerAddress;
    private Authenticator.RequestSource connection = () -> ClientRequest.of(List.of());
    private Callable<InputStream> body = InputStream::nullInputStream;

    private Builder(String method, String target) {
      this.method = method;
      this.target = target;
    }

    /**
     * Sets the headers.
     *
     * @param valuesByName ignores letter case, and gives a value for each time that the header
     *     occurs: none, or null, if it is absent
     */
    public Builder headers(Function<String, ? extends @Nullable List<String>> valuesByName) {
      this.headers = Objects.requireNonNull(valuesByName, "valuesByName");
      return this;
    }

    /**
     * Sets the socket's own remote address. <strong>Never give one that a header named.</strong>
     */
    public Builder peerAddress(@Nullable InetAddress address) {
      this.peerAddress = address;
      return this;
    }

    /** Takes the peer's certificates from a TLS connection that this process accepted. */
    public Builder tlsSession(@Nullable SSLSession session) {
      // Read now, as a session may be gone by the time that the request is answered.
      try {
        ClientRequest request = ClientRequest.of(session);
        this.connection = () -> request;
      } catch (FaultException e) {
        this.connection =
            () -> {
              throw e;
            };
      }
      return this;
    }

    /**
     * Sets the peer's certificates where there is no session at hand. <strong>Give only a chain
     * whose handshake the server has seen.</strong> Realms with no trust of their own do not take
     * it.
     */
    public Builder peerCertificates(List<X509Certificate> chain) {
      Objects.requireNonNull(chain, "chain");
      this.connection = () -> ClientRequest.of(chain);
      return this;
    }

    /** Sets how to open the body. Only the routes that have one do so. */
    public Builder body(Callable<InputStream> opener) {
      this.body = Objects.requireNonNull(opener, "opener");
      return this;
    }

    /** Returns the request. */
    public PkiRequest build() {
      return new PkiRequest(this);
    }
  }
}
