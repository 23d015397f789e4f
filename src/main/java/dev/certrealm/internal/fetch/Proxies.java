package dev.certrealm.internal.fetch;

import java.io.IOException;
import java.net.Authenticator;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The JVM's proxy settings, as they are at each request. */
final class Proxies extends ProxySelector {
  static Proxy of(URI address) {
    ProxySelector selector = ProxySelector.getDefault();
    return selector == null
        ? Proxy.NO_PROXY
        : selector.select(address).stream().findFirst().orElse(Proxy.NO_PROXY);
  }

  /** Returns the Basic credentials for the address's HTTP proxy, if the JVM has any. */
  static Optional<String> authorizationFor(URI address) throws IOException {
    Proxy proxy = of(address);
    if (proxy.type() != Proxy.Type.HTTP || !(proxy.address() instanceof InetSocketAddress at)) {
      return Optional.empty();
    }
    String scheme = address.getScheme().toLowerCase(Locale.ROOT);
    String user = System.getProperty(scheme + ".proxyUser");
    PasswordAuthentication login =
        user != null
            ? new PasswordAuthentication(
                user, System.getProperty(scheme + ".proxyPassword", "").toCharArray())
            : Authenticator.requestPasswordAuthentication(
                at.getHostString(),
                null,
                at.getPort(),
                "http",
                "",
                "basic",
                address.toURL(),
                Authenticator.RequestorType.PROXY);
    return Optional.ofNullable(login)
        .map(known -> known.getUserName() + ":" + new String(known.getPassword()))
        .map(
            pair ->
                "Basic "
                    + Base64.getEncoder().encodeToString(pair.getBytes(StandardCharsets.UTF_8)));
  }

  @Override
  public List<Proxy> select(URI address) {
    return List.of(of(address));
  }

  @Override
  public void connectFailed(URI address, SocketAddress proxy, IOException failure) {
    // The failure reaches the caller, and no other proxy is tried.
  }
}
