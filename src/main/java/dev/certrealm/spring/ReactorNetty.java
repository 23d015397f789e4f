package dev.certrealm.spring;

import dev.certrealm.internal.http.Peer;
import io.netty.channel.Channel;
import io.netty.handler.ssl.SslHandler;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import reactor.netty.http.server.HttpServerRequest;

/**
 * Asks Reactor Netty about the socket itself, since headers and the PROXY protocol can set a
 * request's remote address. It is loaded only where that server runs.
 */
final class ReactorNetty {
  private ReactorNetty() {}

  static Peer peerOf(Object request) {
    AtomicReference<Channel> found = new AtomicReference<>();
    ((HttpServerRequest) request).withConnection(connection -> found.set(connection.channel()));
    Channel channel = Objects.requireNonNull(found.get());
    InetAddress address =
        channel.remoteAddress() instanceof InetSocketAddress socket ? socket.getAddress() : null;
    SslHandler tls = channel.pipeline().get(SslHandler.class);
    if (tls == null && channel.parent() != null) {
      // An HTTP/2 stream is a child of its connection.
      tls = channel.parent().pipeline().get(SslHandler.class);
    }
    if (tls == null) {
      return new Peer(address, List.of(), null);
    }
    SSLSession session = tls.engine().getSession();
    try {
      return new Peer(address, Peer.chainOf(session.getPeerCertificates()), session);
    } catch (SSLPeerUnverifiedException anonymous) {
      return new Peer(address, List.of(), session);
    }
  }
}
