package dev.certrealm.internal.boot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.Rejected;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.delegation.Delegation;
import dev.certrealm.delegation.Delegator;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;

class BootSettingsTest {
  private final TestCa ca = TestCa.create();
  private final TestCa other = TestCa.root("CN=Other CA").issue();
  private final TestCertificate alice = ca.issue("CN=alice");
  private final BootApp app = new BootApp();
  @TempDir Path folder;
  private Path caFile;
  private String staff;

  @BeforeEach
  void writeTheCa() {
    caFile = ca.writePem(folder.resolve("ca.pem"));
    staff = "realms.staff.certificate-authorities=" + caFile;
  }

  @AfterEach
  void stop() {
    app.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"certificate-authorities", "certificateAuthorities[0]", "certificate_authorities"})
  void keyMayHaveAnyOfBootsSpellings(String key) {
    app.with("realms.myStaff." + key + "=" + caFile).start();

    assertThat(((Authenticated) app.authenticate(alice)).realm()).isEqualTo("myStaff");
  }

  @ParameterizedTest
  @ValueSource(strings = {"CERTIFICATEAUTHORITIES_0", "CERTIFICATE_AUTHORITIES"})
  void variableReplacesTheWholeListOfADashedRealm(String key) {
    Path otherFile = other.writePem(folder.resolve("other.pem"));
    app.with(
            "realms.my-staff.certificate-authorities[0]=" + otherFile,
            "realms.my-staff.certificate-authorities[1]=" + otherFile)
        .withVariables(
            Map.of(
                "CERTREALM_REALMS_MYSTAFF_" + key,
                caFile.toString(),
                "CERTREALM_SERVICE_PORT",
                "443"))
        .start();

    assertThat(((Authenticated) app.authenticate(alice)).realm()).isEqualTo("my-staff");
    assertThat(app.authenticate(other.issue("CN=alice"))).isInstanceOf(Rejected.class);
  }

  @Test
  void variableForALaterItemAloneStopsTheStart() {
    app.with(staff)
        .withVariables(
            Map.of("CERTREALM_REALMS_STAFF_CERTIFICATEAUTHORITIES_1", caFile.toString()));

    assertThat(app.failure()).contains("do not count up from 0");
  }

  @Test
  void profileCannotAddToARealmOfAnotherSpelling() {
    app.with("realms.partner-a.certificate-authorities=" + caFile)
        .with("realms.partnera.username-pattern=(.*)");

    assertThat(app.failure()).contains("cannot tell this name");
  }

  @ParameterizedTest
  @ValueSource(strings = {"zürich", "r&d"})
  void realmNameThatBootWouldShortenStopsTheStart(String name) {
    assertThat(app.with("realms." + name + ".certificate-authorities=" + caFile).failure())
        .contains("Boot drops");
  }

  @Test
  void referenceToAFileIsNotTakenForAPassword() {
    assertThat(app.with(staff, "realms.staff.truststore.password=${file:secret}").failure())
        .contains("configtree");
  }

  @Test
  void kubernetesServiceNamedAfterOneOfOurNamespacesIsPassedOver() {
    app.with(staff)
        .withVariables(
            Map.of(
                "CERTREALM_PROXY_SERVICE_HOST",
                "10.0.0.1",
                "CERTREALM_PROXY_SERVICE_PORT_HTTPS",
                "443",
                "CERTREALM_PROXY_PORT",
                "tcp",
                "CERTREALM_PROXY_PORT_443_TCP_ADDR",
                "10.0.0.1"))
        .start();

    assertThat(app.authenticate(alice)).isInstanceOf(Authenticated.class);
  }

  @Test
  void systemPropertyIsCheckedOnlyInOurNamespaces() {
    app.context
        .getEnvironment()
        .getPropertySources()
        .addFirst(
            new MapPropertySource(
                StandardEnvironment.SYSTEM_PROPERTIES_PROPERTY_SOURCE_NAME,
                Map.of("certrealm.version", "1", "certrealm.proxy.trusted-role", "proxy")));

    assertThat(app.with(staff).failure())
        .startsWith("1 problem")
        .contains("did you mean proxy.trusted-roles?");
  }

  @Test
  void overridingAKeyKeepsTheOrderOfTheRealms() {
    app.with(staff, "realms.guests.certificate-authorities=" + caFile)
        .with("realms.guests.cache.ttl=1m")
        .start();

    assertThat(((Authenticated) app.authenticate(alice)).realm()).isEqualTo("staff");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "[]"})
  void emptyValueClearsAListOfRoles(String empty) {
    app.with(staff, "realms.staff.delegation.enabled=true", "token.enabled=true")
        .with("anonymous.roles[0]=guest")
        .with(
            "anonymous.roles=" + empty,
            "delegation.allowed-roles=" + empty,
            "operator.allowed-roles=")
        .start();
    Delegation delegation = app.context.getBean(PkiConfig.class).delegation();
    Delegator root = Delegator.of("root", "file", List.of("superuser"));

    assertThat(((Authenticated) app.authenticate(alice)).roles()).isEmpty();
    assertThat(delegation.issueToken(root, alice.chain()).token()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"accepted-critical-extensions", "revocation.redirect-hosts"})
  void listThatAllowsLessWhenEmptyMayBeEmpty(String key) {
    app.with(staff, "realms.staff.revocation.fetch=ocsp", "realms.staff." + key + "=").start();

    assertThat(app.context.getBeansOfType(PkiConfig.class)).hasSize(1);
  }

  @Test
  void placeholderIsFilledInOnce() {
    Path store = ca.writePkcs12(folder.resolve("ca.p12"), "a${b}c");
    app.with(
            "realms.staff.truststore.path=${STORE}",
            "realms.staff.truststore.secure-password=a${b}c")
        .withVariables(Map.of("STORE", store.toString()))
        .start();

    assertThat(app.authenticate(alice)).isInstanceOf(Authenticated.class);
  }

  @ParameterizedTest
  @CsvSource({
    "realms, cache.ttl, 500, PT0.5S",
    "realms, cache.ttl, 20M, PT20M",
    "realms, cache.ttl, 7us, PT0.000007S",
    "realms, enabled, Yes, true",
    "'', proxy.format, aws-alb, aws_alb"
  })
  void valueMeansWhatItDoesToBoot(String namespace, String key, String typed, String meant)
      throws InputException {
    assertThat(
            BootValues.forLoader(
                typed, BootKeys.find(namespace, key).orElseThrow(), new StandardEnvironment()))
        .isEqualTo(meant);
  }

  @Test
  void fileOnDiskIsReloaded() {
    app.with("realms.staff.certificate-authorities=file:" + caFile).start();
    assertThat(app.authenticate(alice)).isInstanceOf(Authenticated.class);

    other.writePem(caFile);
    app.context.getBean(PkiConfig.class).reload();

    assertThat(app.authenticate(alice)).isInstanceOf(Rejected.class);
  }

  @Test
  void classPathReachesIntoAJar() throws IOException {
    Path jar = folder.resolve("my app.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new ZipEntry("pki/my ca.pem"));
      Files.copy(caFile, out);
    }
    try (URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()})) {
      app.context.setClassLoader(loader);
      app.with("realms.staff.certificate-authorities=classpath:pki/my ca.pem").start();

      assertThat(app.context.getBean(PkiConfig.class).reload()).isEmpty();
      assertThat(app.authenticate(alice)).isInstanceOf(Authenticated.class);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          realms.staff.usernamePatern=x | certrealm.realms.staff.usernamePatern: unknown setting; did you mean username-pattern?
          tokn.enabled=true | certrealm.tokn.enabled: unknown setting; did you mean token.enabled?
          realms.st-aff.certificate-authorities=x | Boot cannot tell this name from 'staff'
          xpack.security.authc.anonymous.roles=guest | certrealm.xpack.security.authc.anonymous.roles: unknown setting
          xpack.security.authc.realms.pki.staff.enabled=true | realms.pki.staff.enabled: unknown setting
          xpack.security.authc.realms.old.type=pki | realms.old.type: unknown setting
          xpack.security.http.ssl.key=x | certrealm.xpack.security.http.ssl.key: unknown setting
          anonymous.roles[0][0]=guest | it has a list or a map where one value belongs
          [realms.staff.username_pattern]=(.*) | it has a list or a map where one value belongs
          realms.guests=x | certrealm.realms.guests: it holds no realm settings
          realms.staff.cache.maxUsers=x | certrealm.realms.staff.cache.max-users: 'x' is not a whole number ("certrealm.realms.staff.cache.maxUsers" from property source
          realms.staff.certificate_authorities=x | certrealm.realms.staff.certificate-authorities: it is set twice
          realms.staff.pinnedCertificates=a/pinned_certificates | cannot open a/pinned_certificates:
          realms.staff.intermediates= | it is set but empty
          realms.staff.extended-key-usage= | it is set but empty
          realms.staff.authorization-realms= | it is set but empty
          operator.allowed-roles=${ABSENT:} | it is set but empty
          operator.allowed-roles[0]= | it is set but empty
          realms.staff.intermediates=base64:c2VjcmV0 | a location cannot start with base64: (
          realms.staff.intermediates=${ABSENT} | a placeholder in it has no value
          realms.staff.revocation.cache-dir=classpath:crls | the class path cannot be written to
          realms.staff.authorization-realms=ldap | declare a UserLookup bean of that name
          realms.staff.ssl-bundle=absent | there is no SSL bundle named 'absent'
          proxy.trusted-roles=proxy | certrealm.proxy.format: it is missing
          """)
  void badSettingIsNamedInBootsSpelling(String setting, String message) {
    assertThat(app.with(staff, setting).failure()).contains(message);
  }

  @Test
  void wrongPasswordIsNotShownAndTheAdviceIsInBootsSpelling() {
    Path store = ca.writePkcs12(folder.resolve("ca.p12"), "right");
    app.with(
        "realms.staff.truststore.path=" + store, "realms.staff.truststore.secure-password=hunter2");

    assertThat(app.failure())
        .contains("set certrealm.realms.staff.truststore.secure-password")
        .doesNotContain("hunter2");
  }
}
