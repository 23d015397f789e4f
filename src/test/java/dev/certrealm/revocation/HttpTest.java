package dev.certrealm.revocation;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A server that never falls silent cannot keep a thread past the limit on time. */
class HttpTest {
  @ParameterizedTest
  @ValueSource(strings = {"HTTP/1.1 200 OK\r\nX-Drip: ", "HTTP/1.1 200 OK\r\n\r\n"})
  void drippingHeaderOrBodyIsCutOff(String start) throws Exception {
    InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    try (ServerSocket listener = new ServerSocket(0, 1, loopback);
        Http http = new Http(Duration.ofMinutes(1))) {
      Thread dripper = new Thread(() -> drip(listener, start));
      dripper.setDaemon(true);
      dripper.start();
      URI address = URI.create("http://127.0.0.1:" + listener.getLocalPort() + "/");
      Http.Limits limits = new Http.Limits(Duration.ofMillis(500), 1 << 20);

      assertThatThrownBy(() -> http.send(address, null, limits, InputStream::readAllBytes))
          .hasMessage("it timed out after 500 ms");
    }
  }

  private static void drip(ServerSocket listener, String start) {
    try (Socket socket = listener.accept()) {
      socket.getOutputStream().write(start.getBytes(US_ASCII));
      while (true) {
        socket.getOutputStream().write('x');
        Thread.sleep(20);
      }
    } catch (IOException | InterruptedException hungUp) {
      return;
    }
  }
}
