package dev.certrealm.servlet;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.http.PkiRequest;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.http.Caller;
import dev.certrealm.internal.http.HandlerBridges;
import dev.certrealm.internal.http.MockCaller;
import dev.certrealm.internal.http.Peer;
import dev.certrealm.internal.path.ClientRequest;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import java.net.InetAddress;
import java.security.cert.X509Certificate;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns a servlet request into a {@link PkiRequest}, trusting only what comes from the connection.
 */
final class RequestReader {
  private static final Logger LOG = LoggerFactory.getLogger(PkiFilter.class);
  private static final String CERTIFICATES = "jakarta.servlet.request.X509Certificate";

  /** Keeps what the container had in that attribute, for a later filter with other realms. */
  private static final String CONTAINERS_OWN = RequestReader.class.getName() + ".certificates";

  private final Containers containers = new Containers();
  private final AtomicBoolean mustExplainAddress;
  private final boolean trustsHandshake;
  private final boolean trustsRemoteAddress;

  RequestReader(boolean hasProxy, boolean trustsHandshake, boolean trustsRemoteAddress) {
    this.mustExplainAddress = new AtomicBoolean(hasProxy);
    this.trustsHandshake = trustsHandshake;
    this.trustsRemoteAddress = trustsRemoteAddress;
  }

  /** Returns the test kit's caller, which only one of Spring's mock requests can have. */
  static @Nullable MockCaller mockCallerOf(HttpServletRequest request) {
    return request.getAttribute(MockCaller.ATTRIBUTE) instanceof MockCaller mock
            && isMock(unwrap(request))
        ? mock
        : null;
  }

  /**
   * Shows the validated path to all that runs later. A wrapper would not do, as Spring checks a
   * certificate-bound token (RFC 8705) against the request that an earlier filter has kept.
   */
  static void showValidatedChain(Caller caller, HttpServletRequest wrapped) {
    if (!caller.hasToken()) {
      HttpServletRequest request = unwrap(wrapped);
      request.setAttribute(CONTAINERS_OWN, claimedBy(request).toArray(X509Certificate[]::new));
      request.setAttribute(CERTIFICATES, caller.validatedChain());
      if (caller.validatedChain() == null && request.getAttribute(CERTIFICATES) != null) {
        // Tomcat brings the connection's chain back when the attribute is removed.
        request.setAttribute(CERTIFICATES, new X509Certificate[0]);
      }
    }
  }

  PkiRequest read(HttpServletRequest wrapped) {
    HttpServletRequest request = unwrap(wrapped);
    // Read first: once Tomcat is asked about TLS, it may overwrite the attribute.
    boolean claimsCertificate = !claimedBy(request).isEmpty();
    MockCaller mock = mockCallerOf(request);
    Peer peer =
        mock != null
            ? mock.peer()
            : containers.peerOf(request).orElseGet(() -> inUnknownContainer(request));
    PkiRequest.Builder read =
        PkiRequest.builder(request.getMethod(), targetOf(request))
            .headers(name -> valuesOf(request, name))
            .body(wrapped::getInputStream);
    peer.describeIn(read, trustsHandshake);
    if (claimsCertificate && peer.chain().isEmpty()) {
      HandlerBridges.CONNECTION
          .get()
          .accept(
              read,
              isMock(request)
                  ? RequestReader::refuseMockAttribute
                  : RequestReader::refuseAttribute);
    }
    return read.build();
  }

  private static List<X509Certificate> claimedBy(HttpServletRequest request) {
    Object own = request.getAttribute(CONTAINERS_OWN);
    return Peer.chainOf(own != null ? own : request.getAttribute(CERTIFICATES));
  }

  private static boolean isMock(HttpServletRequest request) {
    return Stream.<Class<?>>iterate(request.getClass(), Objects::nonNull, Class::getSuperclass)
        .anyMatch(
            type -> type.getName().equals("org.springframework.mock.web.MockHttpServletRequest"));
  }

  private static ClientRequest refuseMockAttribute() throws FaultException {
    throw new FaultException(
        Reason.UNTRUSTED_PROXY,
        "a mock request has a certificate in its attribute, which is not believed; use"
            + " PkiMockMvc.certificate in place of x509()");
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
            && Peer.CONTAINER_HEADERS.stream().allMatch(name -> request.getHeader(name) == null);
    return new Peer(address, mayBeHandshake ? claimedBy(request) : List.of(), null);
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
