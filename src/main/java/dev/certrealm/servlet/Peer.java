package dev.certrealm.servlet;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.security.cert.X509Certificate;
import java.util.List;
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
record Peer(
    @Nullable InetAddress address, List<X509Certificate> chain, @Nullable SSLSession session) {
  /** Reads an address as a container prints it. It never asks DNS. */
  static @Nullable InetAddress addressOf(@Nullable String text) {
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
  static List<X509Certificate> chainOf(@Nullable Object certificates) {
    return certificates instanceof X509Certificate[] chain ? List.of(chain) : List.of();
  }
}
