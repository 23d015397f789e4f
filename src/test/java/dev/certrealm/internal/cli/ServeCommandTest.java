package dev.certrealm.internal.cli;

import static dev.certrealm.support.SettingsFolder.staffRealm;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.support.RunningServer;
import dev.certrealm.support.SettingsFolder;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ServeCommandTest {
  private static final String STAFF = staffRealm("certificate_authorities: ca.pem");

  private SettingsFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path temp) {
    folder = new SettingsFolder(temp);
  }

  @Test
  void idleClientsHoldNobodyUpAndAreDropped() throws Exception {
    try (ServeProcess server = new ServeProcess(folder.write("c.yml", STAFF));
        Socket silent = new Socket(InetAddress.getLoopbackAddress(), server.address().getPort());
        Socket slow = new Socket(InetAddress.getLoopbackAddress(), server.address().getPort())) {
      slow.getOutputStream().write("GET /_security/_authenticate HTTP/1.1\r\nHo".getBytes(UTF_8));

      HttpRequest request =
          HttpRequest.newBuilder(server.address().resolve("/_security/_authenticate")).build();
      assertThat(server.address().toString()).startsWith("http://127.0.0.1:");
      assertThat(
              HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString()).body())
          .contains("NO_CERTIFICATE");
      for (Socket idle : List.of(slow, silent)) {
        idle.setSoTimeout(100_000);
        assertThat(idle.getInputStream().read()).isEqualTo(-1);
      }
    }
    assertThat(folder.resolve("serve.log")).content().contains("No certificate can arrive");
  }

  @Test
  void mistakesEndWithStatusTwoAndNoTrace() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThat(failureOf(STAFF, taken.getLocalPort())).contains("cannot listen on 127.0.0.1");
    }
    assertThat(failureOf(STAFF, 70_000)).contains("--port");
    assertThat(failureOf(STAFF + "ssl.http.certificate_authorities: ca.pem", 0))
        .contains("ssl.http", "no key");
    assertThat(failureOf(RunningServer.httpsSettings(folder), 0)).contains("no enabled PKI realm");
  }

  private String failureOf(String yaml, int port) {
    StringWriter errors = new StringWriter();
    int status =
        Main.commandLine()
            .setErr(new PrintWriter(errors, true))
            .execute(
                "serve",
                "--port",
                String.valueOf(port),
                "--config",
                folder.write("c.yml", yaml).toString());

    assertThat(status).isEqualTo(2);
    assertThat(errors.toString()).doesNotContain("\tat ");
    return errors.toString();
  }
}
