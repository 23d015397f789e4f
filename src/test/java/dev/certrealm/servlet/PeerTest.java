package dev.certrealm.servlet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.internal.http.Peer;
import java.io.IOException;
import java.net.InetAddress;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PeerTest {
  @ParameterizedTest
  @CsvSource({
    "192.0.2.7, 192.0.2.7",
    "0:0:0:0:0:0:0:1, ::1",
    "[::1], ::1",
    "fe80:0:0:0:0:0:0:1%eth9, fe80::1"
  })
  void addressIsReadAsContainersPrintIt(String printed, String address) throws IOException {
    assertThat(Peer.addressOf(printed)).isEqualTo(InetAddress.getByName(address));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "localhost", "unknown", "/run/app.sock"})
  void whatIsNotALiteralIsUnknown(String printed) {
    assertThat(Peer.addressOf(printed)).isNull();
  }
}
