package dev.certrealm.internal.fetch;

import dev.certrealm.internal.status.BadDataException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpHeaders;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;

/**
 * One request on a socket of its own, for what {@code java.net.http} cannot do: use a SOCKS proxy
 * or an {@code SSLSocketFactory}, and pass over its pool of connections.
 */
final class SocketRequest {
  private static final int MOST_HEAD_BYTES = 64 * 1024;
  private static final Pattern STATUS = Pattern.compile("HTTP/1\\.\\d +(\\d{3})\\b");
  private static final Pattern HEADER = Pattern.compile("(?m)^([\\w-]+):(.*)$");

  private SocketRequest() {}

  /** The caller closes the socket, which is new and made for the proxy, by the deadline. */
  static HttpAnswer send(
      Request request, Socket socket, Proxy proxy, SSLSocketFactory tls, Deadline deadline)
      throws IOException {
    URI address = URI.create(request.address().toASCIIString());
    String host = address.getHost().replaceAll("[\\[\\]]", "");
    int port = address.getPort() >= 0 ? address.getPort() : (request.isTls() ? 443 : 80);
    socket.setSoTimeout((int) deadline.nextWait().toMillis());
    socket.connect(
        proxy.type() == Proxy.Type.DIRECT
            ? new InetSocketAddress(host, port)
            : InetSocketAddress.createUnresolved(host, port),
        socket.getSoTimeout());
    Socket connection = socket;
    if (request.isTls()) {
      SSLSocket secure = (SSLSocket) tls.createSocket(socket, host, port, true);
      SSLParameters parameters = secure.getSSLParameters();
      parameters.setEndpointIdentificationAlgorithm("HTTPS");
      secure.setSSLParameters(parameters);
      connection = secure;
    }
    write(request, address, connection.getOutputStream());
    return read(new BufferedInputStream(connection.getInputStream()));
  }

  private static void write(Request request, URI address, OutputStream out) throws IOException {
    byte[] body = request.body();
    StringBuilder head = new StringBuilder(body == null ? "GET " : "POST ");
    head.append(address.getRawPath().isEmpty() ? "/" : address.getRawPath());
    head.append(address.getRawQuery() == null ? "" : "?" + address.getRawQuery());
    head.append(" HTTP/1.1\r\nConnection: close\r\nHost: ").append(address.getRawAuthority());
    request.headers().forEach((name, value) -> head.append("\r\n" + name + ": " + value));
    head.append(body == null ? "" : "\r\nContent-Length: " + body.length).append("\r\n\r\n");
    out.write(head.toString().getBytes(StandardCharsets.US_ASCII));
    out.write(body == null ? new byte[0] : body);
    out.flush();
  }

  private static HttpAnswer read(InputStream in) throws IOException {
    String head = readThrough("\n\n", in);
    Matcher status = STATUS.matcher(head);
    if (!status.lookingAt()) {
      throw new BadDataException(Http.NOT_HTTP);
    }
    Map<String, List<String>> fields = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    HEADER
        .matcher(head)
        .results()
        .forEach(each -> fields.put(each.group(1), List.of(each.group(2))));
    HttpHeaders headers = HttpHeaders.of(fields, (name, value) -> true);
    boolean isChunked = headers.firstValue("transfer-encoding").isPresent();
    long length = isChunked ? 0 : headers.firstValueAsLong("content-length").orElse(-1);
    return new HttpAnswer(
        Integer.parseInt(status.group(1)),
        headers,
        length < 0 ? in : new Body(in, length, isChunked));
  }

  /** Leaves out carriage returns, and the line ends that come first. */
  private static String readThrough(String end, InputStream in) throws IOException {
    StringBuilder text = new StringBuilder();
    for (int count = 0; text.indexOf(end, text.length() - end.length()) < 0; count++) {
      int next = in.read();
      if (next < 0) {
        throw new IOException(Http.CUT_SHORT);
      } else if (count == MOST_HEAD_BYTES) {
        throw new BadDataException("the head of its answer is over the limit of 64 KiB");
      } else if (next != '\r' && (next != '\n' || !text.isEmpty())) {
        text.append((char) next);
      }
    }
    return text.toString();
  }

  /** A body of a declared length, or in chunks that each declare theirs. */
  private static final class Body extends InputStream {
    private final InputStream in;
    private long left;
    private boolean hasMoreChunks;

    Body(InputStream in, long length, boolean isChunked) {
      this.in = in;
      this.left = length;
      this.hasMoreChunks = isChunked;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] to, int start, int length) throws IOException {
      if (left == 0 && hasMoreChunks) {
        left =
            Integer.parseUnsignedInt(readThrough("\n", in).split(";", -1)[0].strip(), 16)
                & 0xFFFF_FFFFL;
        hasMoreChunks = left > 0;
      }
      if (left == 0) {
        return length == 0 ? 0 : -1;
      }
      int read = in.read(to, start, (int) Math.min(length, left));
      if (read < 0) {
        throw new IOException(Http.CUT_SHORT);
      }
      left -= read;
      return read;
    }
  }
}
