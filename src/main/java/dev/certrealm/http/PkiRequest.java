package dev.certrealm.http;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Presentation;
import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Internal;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.trust.SentChain;
import dev.certrealm.trust.TlsLayer;
import java.io.InputStream;
import java.net.InetAddress;
import java.security.cert.Certificate;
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
  private final List<? extends Certificate> peerCertificates;
  private final @Nullable TlsLayer acceptedBy;
  private final boolean isFromHandshake;
  private final @Nullable String whyUnproven;
  private final Callable<InputStream> body;

  private PkiRequest(Builder builder) {
    int mark = builder.target.indexOf('?');
    this.method = builder.method;
    this.path = mark < 0 ? builder.target : builder.target.substring(0, mark);
    this.query = mark < 0 ? "" : builder.target.substring(mark + 1);
    this.headers = builder.headers;
    this.peerAddress = builder.peerAddress;
    this.acceptedBy = builder.acceptedBy;
    this.peerCertificates = builder.peerCertificates;
    this.isFromHandshake = builder.isFromHandshake;
    this.whyUnproven = builder.whyUnproven;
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

  boolean wantsPretty() {
    return Stream.of(query.split("&", -1)).anyMatch(part -> part.matches("pretty(=|=true)?"));
  }

  Presentation connection() throws FaultException {
    if (whyUnproven != null) {
      throw new FaultException(Reason.UNTRUSTED_PROXY, "%s", whyUnproven);
    }
    return new Presentation(SentChain.of(peerCertificates), isFromHandshake, acceptedBy, null);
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
    private final String method;
    private final String target;
    private Function<String, ? extends @Nullable List<String>> headers = name -> List.of();
    private @Nullable InetAddress peerAddress;
    private @Nullable TlsLayer acceptedBy;
    private List<? extends Certificate> peerCertificates = List.of();
    private boolean isFromHandshake;
    private @Nullable String whyUnproven;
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
      this.acceptedBy = TlsLayer.of(session);
      return handshakeCertificates(PkiAuthenticator.peerCertificates(session));
    }

    /**
     * Sets the peer's certificates where there is no session at hand. <strong>Give only a chain
     * whose handshake the server has seen.</strong> Realms with no trust of their own do not take
     * it.
     */
    public Builder peerCertificates(List<X509Certificate> chain) {
      this.peerCertificates = Objects.requireNonNull(chain, "chain");
      this.isFromHandshake = false;
      return this;
    }

    /** Sets certificates that the application says come from its container's own handshake. */
    @Internal
    public Builder handshakeCertificates(List<? extends Certificate> chain) {
      this.peerCertificates = chain;
      this.isFromHandshake = true;
      return this;
    }

    /** Refuses the connection's certificate, which no handshake is known to have proved. */
    @Internal
    public Builder unprovenCertificates(String why) {
      this.whyUnproven = why;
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
