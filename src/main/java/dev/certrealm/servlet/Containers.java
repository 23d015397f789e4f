package dev.certrealm.servlet;

import dev.certrealm.internal.http.Peer;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.Field;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks Tomcat and Jetty about the socket itself. The servlet API cannot: both let headers set the
 * remote address, and any valve or filter can set the certificate attribute. It uses reflection,
 * since neither is a dependency, and a web application may not see its container's classes.
 */
final class Containers {
  private static final Logger LOG = LoggerFactory.getLogger(PkiFilter.class);

  private final AtomicBoolean hasWarned = new AtomicBoolean();

  /** Returns the peer of the container's own request, or nothing if it cannot be asked. */
  Optional<Peer> peerOf(HttpServletRequest request) {
    String type = request.getClass().getName();
    try {
      if (type.equals("org.apache.catalina.connector.RequestFacade")) {
        return Optional.of(inTomcat(request));
      } else if (type.startsWith("org.eclipse.jetty.") && type.endsWith(".ServletApiRequest")) {
        return Optional.of(inJetty(request));
      }
    } catch (ReflectiveOperationException | RuntimeException e) {
      if (!hasWarned.getAndSet(true)) {
        LOG.warn("Cannot ask {} about its socket, so it counts as an unknown container", type, e);
      }
    }
    return Optional.empty();
  }

  private static Peer inTomcat(HttpServletRequest facade) throws ReflectiveOperationException {
    Object request = field(facade, "request");
    // RemoteIpValve and AJP set the remote address, and leave the peer address alone.
    Object address = call(request, "org.apache.catalina.connector.Request", "getPeerAddr");
    // Only a TLS connector sets this attribute, and SSLValve leaves it alone.
    Object tls = facade.getAttribute("jakarta.servlet.request.ssl_session_mgr");
    Object chain = call(tls, "org.apache.tomcat.util.net.SSLSupport", "getPeerCertificateChain");
    return new Peer(
        Peer.addressOf((String) address), Peer.chainOf(chain), (SSLSession) field(tls, "session"));
  }

  private static Peer inJetty(HttpServletRequest api) throws ReflectiveOperationException {
    String endPointType = "org.eclipse.jetty.io.EndPoint";
    // Customizers wrap the request and its meta data, but pass the connection through.
    Object request = call(api, api.getClass().getName(), "getRequest");
    Object data = call(request, "org.eclipse.jetty.server.Request", "getConnectionMetaData");
    Object connection = call(data, "org.eclipse.jetty.server.ConnectionMetaData", "getConnection");
    Object endPoint = call(connection, "org.eclipse.jetty.io.Connection", "getEndPoint");
    Object tls = call(endPoint, endPointType, "getSslSessionData");
    Object chain = call(tls, endPointType + "$SslSessionData", "peerCertificates");
    Object session = call(tls, endPointType + "$SslSessionData", "sslSession");

    // Below TLS there may be the PROXY protocol, in which the peer names its own address.
    Class<?> wrapper = typeSeenBy(Objects.requireNonNull(endPoint), endPointType + "$Wrapper");
    while (wrapper.isInstance(endPoint)) {
      endPoint = call(endPoint, wrapper.getName(), "unwrap");
    }
    Object remote = call(endPoint, endPointType, "getRemoteSocketAddress");
    return new Peer(
        remote instanceof InetSocketAddress socket ? socket.getAddress() : null,
        Peer.chainOf(chain),
        (SSLSession) session);
  }

  private static @Nullable Object field(@Nullable Object target, String name)
      throws ReflectiveOperationException {
    if (target == null) {
      return null;
    }
    Field field = target.getClass().getDeclaredField(name);
    field.setAccessible(true);
    return field.get(target);
  }

  /** Calls a method of a public type, since the target's own class may be hidden. */
  private static @Nullable Object call(@Nullable Object target, String type, String method)
      throws ReflectiveOperationException {
    return target == null ? null : typeSeenBy(target, type).getMethod(method).invoke(target);
  }

  private static Class<?> typeSeenBy(Object target, String name) throws ClassNotFoundException {
    return Class.forName(name, false, target.getClass().getClassLoader());
  }
}
