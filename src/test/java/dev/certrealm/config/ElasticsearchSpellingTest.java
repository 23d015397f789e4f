package dev.certrealm.config;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.diagnostics.Problem;
import dev.certrealm.support.SettingsFolder;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ElasticsearchSpellingTest {
  private static final String CURRENT = "xpack.security.authc.realms.pki.staff";
  private static final String SIX = "xpack.security.authc.realms.staff";

  private SettingsFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new SettingsFolder(path);
  }

  @ParameterizedTest
  @ValueSource(strings = {CURRENT + ":", SIX + ":\n  type: pki"})
  void realmInElasticsearchsSpellingGivesTheSameResultAsOurs(String heading) {
    String keys = "\n  order: 1\n  certificate_authorities: [ca.pem]\n  username_pattern: UID=(..)";

    assertThat(folder.aliceUnder(heading + keys))
        .isAuthenticatedAs("a1")
        .isEqualTo(folder.aliceUnder("realms.staff:" + keys));
  }

  @ParameterizedTest
  @ValueSource(strings = {"staff", "pki", "ldap"})
  void sixXRealmMayHaveAnyNameAndItsTypeLast(String name) {
    String yaml =
        "xpack.security.authc.realms." + name + ": {certificate_authorities: ca.pem, type: pki}";

    assertThat(folder.aliceUnder(yaml)).hasRealm(name);
  }

  @Test
  void upkeepOfTheTokenIndexIsPassedOverButAMisspeltTokenKeyIsNot() {
    String yaml = "realms.a.certificate_authorities: ca.pem\nxpack.security.authc.token:\n  ";

    assertThat(folder.aliceUnder(yaml + "{delete.interval: 30m, thread_pool.queue_size: 9}"))
        .isAuthenticated();
    assertThat(folder.onlyProblemOf(yaml + "timout: 5m").message()).contains("unknown setting");
  }

  @Test
  void wholeElasticsearchYmlLoadsWithAllElsePassedOver() {
    String yaml =
        """
        cluster.name: search
        node.name: ${HOSTNAME}
        node.roles: []
        path: {data: /var/lib/search, logs: /var/log/search}
        discovery.seed_hosts: [one, two]
        xpack.monitoring.exporters.central.ssl.certificate_authorities: [absent.pem]
        xpack:
          security:
            enabled: true
            authc.realms:
              native.native1.order: 0
              ldap.directory:
                order: 1
                bind_password: ${LDAP_PASSWORD}
                cache.ttl: 1m
                files.role_mapping: absent.yml
                unmapped_groups_as_roles: true
                ssl.certificate_authorities: [absent.pem]
              pki.staff:
                order: 2
                certificate_authorities: [ca.pem]
                unmapped_groups_as_roles: false
                cache: {ttl: 10m, max_users: 500}
                delegation.enabled: true
        """;

    assertThat(folder.aliceUnder(yaml)).isAuthenticatedAs("alice").hasRealm("staff");
  }

  @Test
  void sixXRealmOfAnotherTypeIsPassedOver() {
    String yaml =
        """
        xpack.security.authc.realms:
          directory: {type: ldap, order: 0, user_search.base_dn: dc=example}
          staff: {type: pki, order: 1, certificate_authorities: ca.pem}
        """;

    assertThat(folder.aliceUnder(yaml)).hasRealm("staff");
  }

  @Test
  void oneRealmMayMixSpellings() {
    String yaml = CURRENT + ".certificate_authorities: ca.pem\nrealms.staff.username_san: email";

    assertThat(folder.aliceUnder(yaml)).isAuthenticatedAs("alice@example.org");
  }

  @ParameterizedTest
  @CsvSource({CURRENT + ", ''", SIX + ", 'type: pki'"})
  void problemAndAdviceUseTheSpellingOfTheFile(String prefix, String type) {
    folder.ca().writePkcs12(folder.resolve("trust.p12"), "changeit");

    Problem problem = folder.onlyProblemOf(prefix + ":\n  truststore.path: trust.p12\n  " + type);

    assertThat(problem.setting()).isEqualTo(prefix + ".truststore.path");
    assertThat(problem.line()).hasValue(2);
    assertThat(problem.advice().orElseThrow())
        .startsWith("set " + prefix + ".truststore.secure_password ");
  }

  @Test
  void sixXRealmWithNoTypeIsNotPassedOverInSilence() {
    assertThat(folder.onlyProblemOf(SIX + ".certificate_authorities: ca.pem").message())
        .contains("is in no PKI realm");
  }
}
