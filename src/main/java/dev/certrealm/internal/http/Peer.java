package dev.certrealm.internal.http;

import dev.certrealm.http.PkiRequest;
import dev.certrealm.internal.path.ClientRequest;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.cert.Certificate;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLSession;
import org.bouncycastle.util.IPAddress;
import org.jspecify.annotations.Nullable;

/**
 * The other end of a request's connection, from sources that no header can change.
 *
 * @param address null if it is not known
 * @param chain what it presented in the handshake
 * @param session null if the container does not show it
 */
public record Peer(
    @Nullable InetAddress address, List<X509Certificate> chain, @Nullable SSLSession session) {
  /** From these, Tomcat's SSLValve and Undertow's SSLHeaderHandler take a certificate. */
  public static final List<String> CONTAINER_HEADERS =
      List.of("ssl_client_cert", "ssl_client_escaped_cert");

  /** Reads an address as a container prints it. It never asks DNS. */
  public static @Nullable InetAddress addressOf(@Nullable String text) {
    String bare = text == null ? "" : text.replaceAll("[\\[\\]]|%.*", "");
    try {
      if (IPAddress.isValidIPv6(bare)) {
        return InetAddress.getByName("[" + bare + "]");
      }
      return IPAddress.isValidIPv4(bare) ? InetAddress.getByName(bare) : null;
    } catch (UnknownHostException e) {
      return null;
    }
  }

  /** Reads what a container holds as an array of certificates, or as null. */
  public static List<X509Certificate> chainOf(@Nullable Object certificates) {
    return certificates instanceof Certificate[] chain
        ? Stream.of(chain).map(X509Certificate.class::cast).toList()
        : List.of();
  }

  /** Makes this the request's peer. Only a trusted handshake serves realms with no trust. */
  public void describeIn(PkiRequest.Builder request, boolean trustsHandshake) {
    request.peerAddress(address);
    if (!trustsHandshake) {
      request.peerCertificates(chain);
    } else if (session != null) {
      // The session knows which of our TLS contexts took it, if one did.
      request.tlsSession(session);
    } else {
      HandlerBridges.CONNECTION
          .get()
          .accept(request, () -> ClientRequest.of(chain).fromHandshake(null));
    }
  }
}
