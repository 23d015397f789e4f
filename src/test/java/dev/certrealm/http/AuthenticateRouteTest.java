package dev.certrealm.http;

import static dev.certrealm.support.SettingsFolder.staffRealm;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.support.LogCapture;
import dev.certrealm.support.RunningServer;
import dev.certrealm.support.RunningServer.Caller;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AuthenticateRouteTest {
  private SettingsFolder folder;
  private RunningServer server;
  private Caller alice;

  @BeforeEach
  void start(@TempDir Path temp) throws IOException {
    folder = new SettingsFolder(temp);
    folder.write("role_mapping.yml", "ops: CN=alice, UID=a1, OU=Research");
    server =
        new RunningServer(
            folder.load(staffRealm("order: 0") + RunningServer.httpsSettings(folder)));
    alice = server.caller(folder.ca().sslContext(folder.alice()));
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/_security/_authenticate",
        "/_xpack/security/_authenticate",
        "/_security/_authenticate/?pretty=false"
      })
  void callerGetsElasticsearchsJson(String target) throws Exception {
    HttpResponse<String> response = alice.send("GET", target, "");

    assertThat(response.statusCode()).isEqualTo(200);
    assertThat(response.headers().allValues("Content-Type")).containsExactly("application/json");
    assertThat(response.body())
        .startsWith(
            "{\"username\":\"alice\",\"roles\":[\"ops\"],\"full_name\":null,\"email\":null,\"metadata\":{\"pki_dn\":\"CN=alice,"
                + " UID=a1, OU=Research\",")
        .endsWith(
            "\"enabled\":true,\"authentication_realm\":{\"name\":\"staff\",\"type\":\"pki\"},\"lookup_realm\":{\"name\":\"staff\",\"type\":\"pki\"},\"authentication_type\":\"realm\"}");
  }

  @Test
  void prettyIndents() throws Exception {
    assertThat(alice.send("GET", "/_security/_authenticate?x=1&pretty", "").body())
        .contains("\n  \"username\" : \"alice\"");
  }

  @Test
  void nameStaysTextInTheJson() throws Exception {
    Caller caller = server.caller(folder.ca().sslContext(folder.ca().issue("CN=a\\\"\\,\\\"é")));

    assertThat(caller.whoAmI().body()).startsWith("{\"username\":\"a\\\",\\\"\\u00E9\",");
  }

  @Test
  void callerWithNoCertificateGetsOnlyTheReason() throws Exception {
    HttpResponse<String> response = server.caller(folder.ca().anonymousContext()).whoAmI();

    assertThat(response.statusCode()).isEqualTo(401);
    assertThat(response.body())
        .isEqualTo(
            "{\"error\":{\"type\":\"security_exception\",\"reason\":\"NO_CERTIFICATE\"},\"status\":401}");
  }

  @Test
  void openConnectionDoesNotOutliveItsCertificateAndTheLogSaysWhy() throws Exception {
    assertThat(alice.whoAmI().statusCode()).isEqualTo(200);
    folder.clock().advance(Duration.ofDays(400));

    try (LogCapture log = LogCapture.start()) {
      assertThat(alice.whoAmI().body()).contains("EXPIRED").doesNotContain("alice");
      assertThat(log.text())
          .contains("Rejected 'GET /_security/_authenticate' from 127.0.0.1: EXPIRED", "CN=alice");
    }
  }

  @Test
  void openConnectionDoesNotOutliveItsCa() throws Exception {
    assertThat(alice.whoAmI().statusCode()).isEqualTo(200);

    TestCa.create(folder.clock()).writePem(folder.resolve("ca.pem"));
    assertThat(server.config().reload()).isEmpty();

    assertThat(alice.whoAmI().body()).contains("UNTRUSTED_ISSUER");
  }

  @Test
  void otherMethodsAndPathsAreRefused() throws Exception {
    HttpResponse<String> posted = alice.send("POST", "/_security/_authenticate", "{}");

    assertThat(posted.statusCode()).isEqualTo(405);
    assertThat(posted.headers().allValues("Allow")).containsExactly("GET");
    assertThat(alice.send("GET", "/_security/_authenticate/x", "").statusCode()).isEqualTo(404);
    assertThat(alice.send("HEAD", "/x", "").statusCode()).isEqualTo(404);
  }

  @Test
  void everyAnswerHasTheProductHeader() throws Exception {
    for (HttpResponse<String> response :
        List.of(
            alice.whoAmI(),
            alice.whoAmI("Authorization", "Bearer nonsense"),
            alice.send("GET", "/", ""),
            alice.send("GET", "/other", ""),
            alice.send("PUT", "/_security/_authenticate", ""))) {
      assertThat(response.headers().allValues("X-Elastic-Product"))
          .as("%s", response)
          .containsExactly("Elasticsearch");
    }
  }

  @Test
  void serversOwnRootDescribesItToACallerWhoLogsIn() throws Exception {
    assertThat(alice.send("GET", "/", "").body())
        .contains("\"name\":\"certrealm\"", "\"number\":\"8.19.0\"");
    assertThat(alice.send("HEAD", "/", "").statusCode()).isEqualTo(200);
    assertThat(alice.send("POST", "/", "").statusCode()).isEqualTo(405);
    assertThat(alice.send("GET", "/", "", "Authorization", "Bearer crt_nonsense").statusCode())
        .isEqualTo(401);
  }

  @Test
  void handlerLeavesAnApplicationsRootAlone() {
    assertThat(server.config().handler().handle(PkiRequest.builder("GET", "/").build())).isEmpty();
  }
}
