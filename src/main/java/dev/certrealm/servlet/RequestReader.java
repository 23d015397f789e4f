package dev.certrealm.servlet;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.http.HandlerBridges;
import dev.certrealm.internal.path.ClientRequest;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import java.net.InetAddress;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns a servlet request into a {@link PkiRequest}, trusting only what comes from the connection.
 */
final class RequestReader {
  private static final Logger LOG = LoggerFactory.getLogger(PkiFilter.class);
  private static final String CERTIFICATES = "jakarta.servlet.request.X509Certificate";

  /** From these, Tomcat's SSLValve and Undertow's SSLHeaderHandler fill the attribute. */
  private static final List<String> CONTAINER_HEADERS =
      List.of("ssl_client_cert", "ssl_client_escaped_cert");

  private final Containers containers = new Containers();
  private final AtomicBoolean mustExplainAddress;
  private final boolean trustsHandshake;
  private final boolean trustsRemoteAddress;

  RequestReader(boolean hasProxy, boolean trustsHandshake, boolean trustsRemoteAddress) {
    this.mustExplainAddress = new AtomicBoolean(hasProxy);
    this.trustsHandshake = trustsHandshake;
    this.trustsRemoteAddress = trustsRemoteAddress;
  }

  PkiRequest read(HttpServletRequest wrapped) {
    HttpServletRequest request = unwrap(wrapped);
    // Read first: once Tomcat is asked about TLS, it may overwrite the attribute.
    boolean claimsCertificate = !Peer.chainOf(request.getAttribute(CERTIFICATES)).isEmpty();
    Peer peer = containers.peerOf(request).orElseGet(() -> inUnknownContainer(request));
    PkiRequest.Builder read =
        PkiRequest.builder(request.getMethod(), targetOf(request))
            .headers(name -> valuesOf(request, name))
            .peerAddress(peer.address())
            .body(wrapped::getInputStream);
    if (claimsCertificate && peer.chain().isEmpty()) {
      HandlerBridges.CONNECTION.get().accept(read, RequestReader::refuseAttribute);
    } else if (trustsHandshake && peer.session() != null) {
      // The session knows which of our TLS contexts took it, if one did.
      read.tlsSession(peer.session());
    } else if (trustsHandshake) {
      HandlerBridges.CONNECTION
          .get()
          .accept(read, () -> ClientRequest.of(peer.chain()).fromHandshake(null));
    } else {
      read.peerCertificates(peer.chain());
    }
    return read.build();
  }

  private static ClientRequest refuseAttribute() throws FaultException {
    throw new FaultException(
        Reason.UNTRUSTED_PROXY,
        "the container names a client certificate that did not come from its own TLS"
            + " handshake; end TLS in the container, or have the proxy send a header,"
            + " and set proxy.format in place of SSLValve, AJP or the like; a container"
            + " other than Tomcat and Jetty also needs trustContainerHandshake()");
  }

  private Peer inUnknownContainer(HttpServletRequest request) {
    InetAddress address = trustsRemoteAddress ? Peer.addressOf(request.getRemoteAddr()) : null;
    if (!trustsRemoteAddress && mustExplainAddress.getAndSet(false)) {
      LOG.warn(
          "The remote address of {} may come from a header, so it never matches"
              + " proxy.trusted_addresses; if nothing rewrites it, call trustRemoteAddress()",
          request.getClass().getName());
    }
    boolean mayBeHandshake =
        trustsHandshake
            && request.isSecure()
            && CONTAINER_HEADERS.stream().allMatch(name -> request.getHeader(name) == null);
    return new Peer(
        address,
        mayBeHandshake ? Peer.chainOf(request.getAttribute(CERTIFICATES)) : List.of(),
        null);
  }

  /** Wrappers rewrite the address (ForwardedHeaderFilter), or replay an old request's headers. */
  private static HttpServletRequest unwrap(HttpServletRequest wrapped) {
    ServletRequest request = wrapped;
    while (request instanceof ServletRequestWrapper wrapper) {
      request = wrapper.getRequest();
    }
    return (HttpServletRequest) request;
  }

  /** Not decoded, so that no other spelling of a route gets past a proxy's rule for its path. */
  private static String targetOf(HttpServletRequest request) {
    String uri = request.getRequestURI();
    String root = request.getContextPath();
    String query = request.getQueryString();
    return (uri.startsWith(root) ? uri.substring(root.length()) : uri)
        + (query == null ? "" : "?" + query);
  }

  private static List<String> valuesOf(HttpServletRequest request, String header) {
    Enumeration<String> values = request.getHeaders(header);
    return values == null ? List.of() : Collections.list(values);
  }
}
