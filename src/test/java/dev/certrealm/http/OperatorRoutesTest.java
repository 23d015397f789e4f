package dev.certrealm.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.delegation.Delegator;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OperatorRoutesTest {
  private static final String CERTIFICATES = "/_ssl/certificates";
  private static final String CLEAR_ALL = "/_security/realm/*/_clear_cache";

  private SettingsFolder folder;
  private TestCertificate root;
  private PkiConfig config;

  @BeforeEach
  void writeFiles(@TempDir Path path) {
    folder = new SettingsFolder(path);
    root = folder.ca().issue("CN=root");
    folder.write("roles.yml", "superuser: [CN=root]\noncall: [CN=alice]");
    TestCa.root("CN=Machines", folder.clock())
        .issue()
        .writePkcs12(folder.resolve("machines.store"), "");
    load("");
  }

  private void load(String more) {
    config =
        folder.load(
            SettingsFolder.staffRealm(
                    "certificate_authorities: ca.pem",
                    "files.role_mapping: roles.yml",
                    "delegation.enabled: true",
                    "groups_rdn_name: O",
                    "unmapped_groups_as_roles: true")
                + "realms.machines: {truststore.path: machines.store}\nreload.interval: off\n"
                + more);
  }

  private PkiResponse send(TestCertificate caller, String method, String target) {
    return config
        .handler()
        .handle(
            PkiRequest.builder(method, target)
                .peerCertificates(caller == null ? List.of() : caller.chain())
                .build())
        .orElseThrow();
  }

  private long usersLeftBy(String target) {
    Stream.of("CN=alice", "CN=bob", "CN=Zoë B")
        .forEach(name -> config.authenticator().authenticate(folder.ca().issue(name).chain()));
    assertThat(send(root, "POST", target).status()).isEqualTo(200);
    return config.authenticator().cacheStats().size();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "*/_clear_cache|0",
        "%2A/_clear_cache/|0",
        "machines%2Cstaff/_clear_cache|0",
        "_all/_clear_cache|0",
        "machines/_clear_cache|4",
        "staff/_clear_cache?usernames=*|0",
        "staff/_clear_cache?usernames=_all|0",
        "*/_clear_cache?usernames=alice,%2A|0",
        "machines/_clear_cache?usernames=*|4",
        "staff/_clear_cache?usernames=a*|4",
        "staff/_clear_cache?usernames=alice,Zo%C3%AB+B|2",
        "*/_clear_cache?pretty&usernames=alice%2Cbob|2"
      })
  void cacheIsClearedByRealmAndUser(String rest, long left) {
    assertThat(usersLeftBy("/_security/realm/" + rest)).isEqualTo(left);
  }

  @Test
  void clearingAnswersAsElasticsearchDoesAndNamesWhatIsWrong() {
    assertThat(send(root, "POST", CLEAR_ALL).body())
        .asString(UTF_8)
        .isEqualTo(
            "{\"_nodes\":{\"failed\":0,\"successful\":1,\"total\":1},\"cluster_name\":\"certrealm\",\"nodes\":{\"certrealm\":{\"name\":\"certrealm\"}}}");
    assertThat(send(root, "POST", "/_security/realm/staf/_clear_cache").body())
        .asString(UTF_8)
        .contains("404", "staf");
    assertThat(send(root, "POST", CLEAR_ALL + "?usernames=%").status()).isEqualTo(400);
    assertThat(send(root, "GET", CLEAR_ALL).status()).isEqualTo(405);
  }

  @Test
  void misspeltKeyStopsTheStartButAnApplicationsOwnDoesNot() {
    String realm =
        SettingsFolder.staffRealm("certificate_authorities: ca.pem") + "reload.interval: off\n";

    assertThat(folder.onlyProblemOf(realm + "operator.allowed_role: oncall").toString())
        .contains("operator.allowed_roles");
    assertThat(folder.aliceUnder(realm + "operator.allow_enrollment: true"))
        .isInstanceOf(Authenticated.class);
  }

  @Test
  void roleThatATemplateJoinsFromGroupsMakesNoOperator() {
    folder.write(
        "rules.json",
        """
        {"joined": {"enabled": true, "rules": {"field": {"username": "*"}},
          "role_templates": [{"template": {"source": "{{#groups}}{{.}}{{/groups}}"}}]}}
        """);
    load("realms.staff.files.role_rules: rules.json");
    TestCertificate eve = folder.ca().issue("CN=eve,O=user,O=super");

    assertThat(((Authenticated) config.authenticator().authenticate(eve.chain())).roles())
        .contains("superuser");
    assertThat(send(eve, "POST", CLEAR_ALL).status()).isEqualTo(403);
  }

  @Test
  void certificatesOfContextsAndRealmsAreListed() {
    TestCertificate server =
        folder
            .ca()
            .server()
            .validity(SettingsFolder.NOW, Instant.parse("2031-01-01T00:00:00Z"))
            .issue();
    server.writePem(folder.resolve("server.pem"));
    server.writeKeyPem(folder.resolve("server.key"));
    load("ssl.http: {certificate: server.pem, key: server.key}");

    assertThat(send(root, "GET", CERTIFICATES).body())
        .asString(UTF_8)
        .startsWith("[{\"path\":")
        .contains(
            "machines.store\",\"format\":\"PKCS12\"",
            "server.pem\",\"format\":\"PEM\",\"alias\":null,\"subject_dn\":\"CN=localhost\"",
            "\"serial_number\":\""
                + server.certificate().getSerialNumber().toString(16)
                + "\",\"has_private_key\":true,\"expiry\":\"2031-01-01T00:00:00.000Z\"");
  }

  @ParameterizedTest
  @CsvSource({"GET, " + CERTIFICATES, "POST, " + CLEAR_ALL})
  void onlyAnOperatorsOwnCertificateAndOwnRoleCount(String method, String target) {
    String token =
        config
            .delegation()
            .issueToken(Delegator.of("kibana", "file", Set.of("delegate_pki")), root.chain())
            .token()
            .orElseThrow()
            .value();
    PkiRequest bearing =
        PkiRequest.builder(method, target)
            .peerCertificates(root.chain())
            .headers(name -> name.equals("Authorization") ? List.of("Bearer " + token) : List.of())
            .build();
    assertThat(config.handler().handle(bearing).orElseThrow().status()).isEqualTo(403);
    assertThat(send(null, method, target).status()).isEqualTo(401);
    assertThat(send(folder.alice(), method, target).status()).isEqualTo(403);
    assertThat(send(folder.ca().issue("CN=eve,O=superuser"), method, target).status())
        .isEqualTo(403);

    load("operator.allowed_roles: oncall\nanonymous.roles: oncall");
    assertThat(send(folder.ca().issue("CN=alice"), method, target).status()).isEqualTo(200);
    assertThat(send(root, method, target).status()).isEqualTo(403);
  }
}
