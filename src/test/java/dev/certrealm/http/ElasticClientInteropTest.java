package dev.certrealm.http;

import static dev.certrealm.support.SettingsFolder.staffRealm;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import co.elastic.clients.elasticsearch.ElasticsearchClient;
import co.elastic.clients.elasticsearch._types.ElasticsearchException;
import co.elastic.clients.elasticsearch.security.DelegatePkiResponse;
import dev.certrealm.support.Pem;
import dev.certrealm.support.RunningServer;
import dev.certrealm.support.SettingsFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Elastic's own Java client calls the routes. */
@Tag("interop")
class ElasticClientInteropTest {
  private SettingsFolder folder;
  private RunningServer server;

  @BeforeEach
  void start(@TempDir Path temp) throws IOException {
    folder = new SettingsFolder(temp);
    folder.write("role_mapping.yml", "kibana_system: CN=kibana\nsuperuser: CN=root");
    String realm = staffRealm("certificate_authorities: ca.pem", "delegation.enabled: true");
    server = new RunningServer(folder.load(realm + RunningServer.httpsSettings(folder)));
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void clientLearnsWhatTheServerIsAndWhoItIsItself() throws IOException {
    try (ElasticsearchClient kibana = clientOf("CN=kibana", false)) {
      assertThat(kibana.ping().value()).isTrue();
      assertThat(kibana.info().name()).isEqualTo("certrealm");
      var caller = kibana.security().authenticate();
      assertThat(caller.username()).isEqualTo("kibana");
      assertThat(caller.roles()).containsExactly("kibana_system");
      assertThat(caller.authenticationRealm().name()).isEqualTo("staff");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void tokensAreIssuedUsedAndEnded(boolean gzip) throws IOException {
    try (ElasticsearchClient kibana = clientOf("CN=kibana", gzip)) {
      String token = delegate(kibana, "CN=alice").accessToken();
      delegate(kibana, "CN=bob");
      delegate(kibana, "CN=carol");
      try (ElasticsearchClient alice =
          ElasticsearchClient.of(
              client ->
                  client.host(address()).sslContext(folder.ca().anonymousContext()).token(token))) {
        assertThat(alice.security().authenticate().username()).isEqualTo("alice");
      }

      var security = kibana.security();
      assertThat(security.invalidateToken(end -> end.token(token)).invalidatedTokens()).isOne();
      assertThat(security.invalidateToken(end -> end.username("bob")).invalidatedTokens()).isOne();
      assertThat(security.invalidateToken(end -> end.realmName("staff")).invalidatedTokens())
          .isOne();
    }
  }

  @Test
  void operatorClearsTheCacheAndListsTheCertificates() throws IOException {
    try (ElasticsearchClient root = clientOf("CN=root", false)) {
      assertThat(
              root.security()
                  .clearCachedRealms(clear -> clear.realms("staff", "*").usernames("a", "b"))
                  .nodeStats()
                  .successful())
          .isEqualTo(1);
      assertThat(root.ssl().certificates().certificates())
          .anyMatch(each -> each.hasPrivateKey() && each.subjectDn().equals("CN=localhost"));
    }
  }

  @Test
  void refusalReachesTheCallerWithItsReason() throws IOException {
    try (ElasticsearchClient eve = clientOf("CN=eve", false)) {
      assertThatThrownBy(() -> delegate(eve, "CN=alice"))
          .isInstanceOf(ElasticsearchException.class)
          .hasMessageContaining("DELEGATION_DENIED");
    }
  }

  private DelegatePkiResponse delegate(ElasticsearchClient client, String subject)
      throws IOException {
    String der =
        Base64.getEncoder().encodeToString(Pem.der(folder.ca().issue(subject).certificate()));
    return client.security().delegatePki(request -> request.x509CertificateChain(der));
  }

  private ElasticsearchClient clientOf(String subject, boolean gzip) {
    SSLContext context = folder.ca().sslContext(folder.ca().issue(subject));
    return ElasticsearchClient.of(
        client -> client.host(address()).sslContext(context).useCompression(gzip));
  }

  private String address() {
    return "https://127.0.0.1:" + server.port();
  }
}
