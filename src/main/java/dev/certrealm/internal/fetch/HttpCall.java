package dev.certrealm.internal.fetch;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/** Sends requests, one at a time and each on a socket of its own, until any thread aborts it. */
final class HttpCall {
  private final int timeoutMillis;
  private volatile @Nullable Socket socket;
  private volatile boolean isAborted;

  /** The timeout is for connecting, and for each silence after that. */
  HttpCall(Duration timeout) {
    this.timeoutMillis = (int) timeout.toMillis();
  }

  /** Gets an address, or posts an OCSP request to it. Any earlier answer is cut off. */
  HttpAnswer send(URI given, byte @Nullable [] ocspRequest) throws IOException {
    URI address = URI.create(given.toASCIIString());
    boolean isTls = "https".equalsIgnoreCase(address.getScheme());
    String host = address.getHost().replaceAll("[\\[\\]]", "");
    int port = address.getPort() >= 0 ? address.getPort() : (isTls ? 443 : 80);
    Proxy proxy = proxyFor(address);
    boolean isRelayed = proxy.type() == Proxy.Type.HTTP && !isTls;
    Socket connection;
    if (isRelayed && proxy.address() instanceof InetSocketAddress relay) {
      connection =
          connect(Proxy.NO_PROXY, new InetSocketAddress(relay.getHostString(), relay.getPort()));
    } else if (proxy.type() == Proxy.Type.DIRECT) {
      connection = connect(Proxy.NO_PROXY, new InetSocketAddress(host, port));
    } else {
      connection = connect(proxy, InetSocketAddress.createUnresolved(host, port));
    }
    if (isTls) {
      connection = secure(connection, host, port);
    }
    OutputStream out = new BufferedOutputStream(connection.getOutputStream());
    out.write(head(address, isRelayed, ocspRequest).getBytes(US_ASCII));
    if (ocspRequest != null) {
      out.write(ocspRequest);
    }
    out.flush();
    return new HttpAnswer(connection.getInputStream());
  }

  private static Proxy proxyFor(URI address) {
    ProxySelector selector = ProxySelector.getDefault();
    return selector == null
        ? Proxy.NO_PROXY
        : selector.select(address).stream().findFirst().orElse(Proxy.NO_PROXY);
  }

  private Socket connect(Proxy proxy, InetSocketAddress to) throws IOException {
    hangUp();
    Socket next = new Socket(proxy);
    socket = next;
    if (isAborted) {
      throw new IOException("aborted");
    }
    next.setSoTimeout(timeoutMillis);
    next.connect(to, timeoutMillis);
    return next;
  }

  private static Socket secure(Socket plain, String host, int port) throws IOException {
    SSLSocket tls =
        (SSLSocket)
            HttpsURLConnection.getDefaultSSLSocketFactory().createSocket(plain, host, port, true);
    SSLParameters parameters = tls.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    tls.setSSLParameters(parameters);
    return tls;
  }

  private static String head(URI address, boolean isRelayed, byte @Nullable [] ocspRequest) {
    return (ocspRequest == null ? "GET " : "POST ")
        + (isRelayed ? "http://" + address.getRawAuthority() : "")
        + (address.getRawPath().isEmpty() ? "/" : address.getRawPath())
        + (address.getRawQuery() == null ? "" : "?" + address.getRawQuery())
        + " HTTP/1.1\r\nHost: "
        + address.getRawAuthority()
        + "\r\nUser-Agent: certrealm\r\nAccept: */*\r\nConnection: close\r\n"
        + (ocspRequest == null
            ? ""
            : "Content-Type: application/ocsp-request\r\nContent-Length: "
                + ocspRequest.length
                + "\r\n")
        + "\r\n";
  }

  boolean isAborted() {
    return isAborted;
  }

  /** Never blocks, as it closes the bare socket and none of the streams or TLS above it. */
  void abort() {
    isAborted = true;
    hangUp();
  }

  private void hangUp() {
    Socket current = socket;
    try {
      if (current != null) {
        current.close();
      }
    } catch (IOException ignored) {
      // Nothing more is wanted of it.
    }
  }
}
