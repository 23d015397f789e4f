package dev.certrealm.internal.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.certrealm.Authenticated;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Rejected;
import dev.certrealm.config.PkiConfig;
import dev.certrealm.delegation.Delegation;
import dev.certrealm.delegation.Delegator;
import dev.certrealm.delegation.TokenStore;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.roles.RoleMapper;
import dev.certrealm.roles.UserLookup;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.ssl.DefaultSslBundleRegistry;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.ssl.SslStoreBundle;
import org.springframework.core.env.MapPropertySource;

class AutoConfigurationTest {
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

  @Test
  void nothingHappensWithoutRealms() {
    app.with("token.enabled=nonsense").start();

    assertThat(app.context.getBeanDefinitionNames())
        .noneMatch(name -> name.startsWith("certrealm"));
    assertThat(app.context.getBeansOfType(SslBundles.class)).isEmpty();
  }

  @Test
  void bundlesAreLoadedWhereOnlyOurAutoConfigurationIsImported() {
    Map<String, Object> bundle =
        Map.of("spring.ssl.bundle.pem.staff.truststore.certificate", caFile.toString());
    app.context.getEnvironment().getPropertySources().addLast(new MapPropertySource("ssl", bundle));
    app.with("realms.staff.ssl-bundle=staff").start();

    assertThat(app.authenticate(alice)).isInstanceOf(Authenticated.class);
  }

  @Test
  void ownAuthenticatorSwitchesItOff() {
    app.with("realms.staff.own-key=x")
        .withBean("own", PkiAuthenticator.class, ca.authenticator())
        .start();

    assertThat(app.context.getBeanDefinitionNames())
        .noneMatch(name -> name.startsWith("certrealm"));
  }

  @Test
  void ownHandlerSwitchesItOff() {
    app.with(staff)
        .withBean("own", PkiHandler.class, PkiHandler.builder(ca.authenticator()).build())
        .start();

    assertThat(app.context.getBeanDefinitionNames())
        .noneMatch(name -> name.startsWith("certrealm"));
  }

  @Test
  void roleMapperBeanGivesRoles() {
    app.with(staff).withBean("mapper", RoleMapper.class, user -> List.of("mapped")).start();

    assertThat(((Authenticated) app.authenticate(alice)).roles()).containsExactly("mapped");
  }

  @Test
  void userLookupIsKnownByItsBeansName() {
    app.with(staff, "realms.staff.authorization-realms=directory")
        .withBean("directory", UserLookup.class, name -> Optional.empty())
        .start();

    assertThat(((Rejected) app.authenticate(alice)).message()).contains("directory");
  }

  @Test
  void tokensGoToTheStoreBean() {
    TokenStore store = TokenStore.inMemory(10);
    app.with(staff, "realms.staff.delegation.enabled=true", "token.enabled=true")
        .withBean("store", TokenStore.class, store)
        .start();
    Delegator delegator = Delegator.of("gateway", "file", List.of("delegate_pki"));

    String token =
        app.context
            .getBean(PkiConfig.class)
            .delegation()
            .issueToken(delegator, alice.chain())
            .token()
            .orElseThrow()
            .value();

    Delegation replica =
        Delegation.builder(app.context.getBean(PkiAuthenticator.class)).tokenStore(store).build();
    assertThat(replica.authenticateToken(token)).isInstanceOf(Authenticated.class);
  }

  @Test
  void healthFollowsTheClockBean() {
    TestClock clock = TestClock.create();
    app.with(staff).withBean("clock", Clock.class, clock).start();
    HealthIndicator indicator =
        app.context.getBean("certrealmHealthIndicator", HealthIndicator.class);
    assertThat(indicator.health().getStatus()).isEqualTo(Status.UP);

    clock.set(ca.certificate().getNotAfter().toInstant().minusSeconds(1));
    assertThat(indicator.health().getStatus()).isEqualTo(Status.UP);
    assertThat(indicator.health().getDetails()).containsEntry("health", "WARNING");

    clock.advance(Duration.ofDays(1));
    assertThat(indicator.health().getStatus()).isEqualTo(Status.DOWN);
  }

  @Test
  void realmFollowsItsBundleAndKeepsTheLastGoodOne() throws Exception {
    DefaultSslBundleRegistry bundles = new DefaultSslBundleRegistry("staff", trusting(other));
    app.with("realms.staff.ssl-bundle=staff", "reload.interval=off")
        .withBean("bundles", SslBundles.class, bundles)
        .start();
    assertThat(app.authenticate(alice)).isInstanceOf(Rejected.class);

    bundles.updateBundle("staff", trusting(ca));
    assertThat(app.authenticate(alice)).isInstanceOf(Authenticated.class);

    bundles.updateBundle("staff", trusting());
    assertThat(app.authenticate(alice)).isInstanceOf(Authenticated.class);
    assertThat(app.context.getBean(PkiConfig.class).status().failedReloads()).hasSize(1);

    bundles.updateBundle("staff", trusting(other));
    assertThat(app.authenticate(alice)).isInstanceOf(Rejected.class);
  }

  @Test
  void bundleWithNoTrustStoreIsNotTakenForTheJdks() {
    app.with("realms.staff.ssl-bundle=keys")
        .withBean(
            "bundles",
            SslBundles.class,
            new DefaultSslBundleRegistry("keys", SslBundle.of(SslStoreBundle.NONE)));

    assertThat(app.failure())
        .contains("certrealm.realms.staff.ssl-bundle: the SSL bundle 'keys' has no trust store");
  }

  @Test
  void bundleCannotStandBesideOtherAnchors() throws Exception {
    app.with(staff, "realms.staff.ssl-bundle=more")
        .withBean(
            "bundles", SslBundles.class, new DefaultSslBundleRegistry("more", trusting(other)));

    assertThat(app.failure()).contains("it cannot be set together with certificate-authorities");
  }

  @Test
  void bundleIsRefusedOutsideBoot() {
    assertThatThrownBy(
            () -> PkiConfig.loader().load(Map.of("realms.staff.ssl_bundle", "x"), folder))
        .hasMessageContaining("realms.staff.ssl_bundle: it works only in Spring Boot");
  }

  private static SslBundle trusting(TestCa... cas) throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    for (TestCa each : cas) {
      store.setCertificateEntry("ca" + store.size(), each.certificate());
    }
    return SslBundle.of(SslStoreBundle.of(null, null, store));
  }
}
