package example;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.SpringBootVersion;

/** Runs {@code java -jar}, where {@code classpath:} names no file on disk. */
class FatJarTest {
  @TempDir static Path folder;
  private static AppProcess server;
  private static int port;

  @BeforeAll
  static void startServer() throws IOException {
    Path ca = Files.copy(Client.PKI.resolve("machines-ca.pem"), folder.resolve("ca.pem"));
    server =
        AppProcess.start(
            folder.resolve("server.log"),
            "-jar",
            "target/app.jar",
            "--machines-ca=" + ca,
            "--spring.ssl.bundle.watch.file.quiet-period=100ms",
            "--certrealm.reload.interval=off");
    port = server.awaitPort();
  }

  @AfterAll
  static void stopServer() {
    server.close();
  }

  @Test
  void bootMakesUpNoPassword() throws IOException {
    assertThat(server.output()).doesNotContain("generated security password");
  }

  @Test
  void clientLogsInByTheCaInTheJar() throws Exception {
    assertThat(Client.of("alice", port).get("/me")).isEqualTo("200 alice of staff");
  }

  @Test
  void rolesInTheJarDecidePreAuthorize() throws Exception {
    assertThat(Client.of("alice", port).get("/admin")).isEqualTo("200 welcome");
    assertThat(Client.of("bob", port).get("/admin")).startsWith("403 ");
  }

  @Test
  void requestWithNoCertificateIs401() throws Exception {
    assertThat(Client.anonymous(port).get("/me")).startsWith("401 ").contains("NO_CERTIFICATE");
  }

  @Test
  void bearerValueIsLeftAloneSinceTokensAreOff() throws Exception {
    assertThat(Client.of("bob", port).get("/me", "Authorization", "Bearer a.b.c"))
        .isEqualTo("200 bob of staff");
  }

  @Test
  void realmFollowsItsBundle() throws Exception {
    Client robot = Client.of("robot", port);
    Client newcomer = Client.of("newcomer", port);
    assertThat(robot.get("/me")).isEqualTo("200 robot of machines");
    assertThat(newcomer.get("/me")).startsWith("401 ");

    Files.copy(
        Client.PKI.resolve("next-ca.pem"),
        folder.resolve("ca.pem"),
        StandardCopyOption.REPLACE_EXISTING);

    Awaitility.await()
        .atMost(AppProcess.PATIENCE)
        .until(() -> newcomer.get("/me").equals("200 newcomer of machines"));
    assertThat(robot.get("/me")).startsWith("401 ");
  }

  @Test
  void actuatorHasTheMetersAndOnBoot4TheHealth() throws Exception {
    Client alice = Client.of("alice", port);

    assertThat(alice.get("/actuator/metrics/certrealm.authentications?tag=realm:staff"))
        .containsPattern("\"value\":[1-9]");
    String health = alice.get("/actuator/health");
    assertThat(health).startsWith("200 ");
    assertThat(health.contains("\"certrealm\":{"))
        .as(health)
        .isEqualTo(!SpringBootVersion.getVersion().startsWith("3."));
  }

  @Test
  void badSettingsStopTheStartWithOneSummaryAndNoTrace() throws Exception {
    Path settings =
        Files.writeString(
            folder.resolve("bad.yml"),
            """
            certrealm.realms.staff:
              username-patern: CN=(.*)
              intermediates: classpath:absent.pem
            """);
    try (AppProcess failing =
        AppProcess.start(
            folder.resolve("bad.log"),
            "-jar",
            "target/app.jar",
            "--spring.config.import=" + settings)) {
      assertThat(failing.awaitExit()).isEqualTo(1);
      assertThat(failing.output())
          .containsOnlyOnce("APPLICATION FAILED TO START")
          .containsOnlyOnce(
              "certrealm.realms.staff.username-patern: unknown setting; did you mean"
                  + " username-pattern?")
          .contains("bad.yml] - 2:20", "cannot open classpath:absent.pem")
          .doesNotContain("\tat ");
    }
  }
}
