package dev.certrealm.delegation;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.Refusal;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.roles.RoleRule;
import dev.certrealm.support.Failures;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DelegationTest {
  private static final Delegator KIBANA = Delegator.of("kibana", "file", Set.of("kibana_system"));
  private static final String BY_USER = "pki_delegated_by_user";

  private final TestClock clock = TestClock.at(SettingsFolder.NOW);
  private final TestCa ca = TestCa.create(clock);
  private final List<X509Certificate> alice = ca.issue("CN=alice").chain();
  private final PkiAuthenticator authenticator =
      ca.authenticator(
          ca.realm("staff")
              .allowDelegation(true)
              .roleRule("direct", RoleRule.field("metadata." + BY_USER, (Object) null), "admin")
              .roleRule("through kibana", RoleRule.field("metadata." + BY_USER, "kibana"), "viewer")
              .roleRule("gateways", RoleRule.field("username", "gateway"), "delegate_pki"));
  private final Delegation delegation = Delegation.builder(authenticator).build();

  @Test
  void directLogInsAndEachDelegatorGetTheirOwnMetadataAndRolesInAnyOrder() {
    Delegator other = Delegator.of("other", "file", Set.of("superuser"));
    Delegator namesake = Delegator.of("kibana", "ldap", Set.of("superuser"));
    for (int round = 0; round < 2; round++) {
      assertThat(delegation.authenticate(KIBANA, alice))
          .hasExactlyRoles("viewer")
          .hasMetadata("pki_delegated_by_realm", "file");
      assertThat(authenticator.authenticate(alice))
          .hasExactlyRoles("admin")
          .doesNotHaveMetadata(BY_USER);
      assertThat(delegation.authenticate(other, alice))
          .hasExactlyRoles()
          .hasMetadata(BY_USER, "other");
      assertThat(delegation.authenticate(namesake, alice))
          .hasMetadata("pki_delegated_by_realm", "ldap");
    }
    assertThat(authenticator.cacheStats().hits()).isEqualTo(4);
  }

  @Test
  void realmWithDelegationOffRefusesAChainThatItHasJustAcceptedDirectly() {
    PkiAuthenticator direct = ca.authenticator();
    assertThat(direct.authenticate(alice)).isAuthenticated();

    assertThat(Delegation.builder(direct).build().authenticate(KIBANA, alice))
        .isRejectedFor(Reason.DELEGATION_DENIED)
        .hasMessageContaining("delegation.enabled");
  }

  @Test
  void onlyRealmsWithDelegationTakePartAndTheirReasonWins() {
    PkiAuthenticator two =
        ca.authenticator(ca.realm("direct"), ca.realm("portal").allowDelegation(true));
    Delegation toSecond = Delegation.builder(two).build();

    assertThat(toSecond.authenticate(KIBANA, alice)).hasRealm("portal");
    Rejected expired =
        (Rejected) toSecond.authenticate(KIBANA, ca.client("CN=old").expired().issue().chain());
    assertThat(expired).isRejectedFor(Reason.EXPIRED);
    assertThat(expired.refusals())
        .extracting(Refusal::reason)
        .containsExactly(Reason.DELEGATION_DENIED, Reason.EXPIRED);
  }

  @Test
  void delegatorWithoutAnAllowedRoleIsDeniedAndToldWhich() {
    TokenExchange exchange =
        delegation.issueToken(Delegator.of("bob", "file", Set.of("viewer")), alice);

    assertThat(exchange.result())
        .isRejectedFor(Reason.DELEGATION_DENIED)
        .hasMessageContaining("[delegate_pki, kibana_system, superuser]");
    assertThat(exchange.token()).isEmpty();
  }

  @Test
  void resultIsADelegatorOnlyIfItWasNotItselfDelegated() {
    List<X509Certificate> gateway = ca.issue("CN=gateway").chain();
    Delegator direct = Delegator.of((Authenticated) authenticator.authenticate(gateway));
    Delegator delegated = Delegator.of((Authenticated) delegation.authenticate(KIBANA, gateway));
    Delegator holder =
        Delegator.of((Authenticated) delegation.authenticateToken(tokenFor(gateway).value()));

    assertThat(delegation.authenticate(direct, alice)).hasMetadata(BY_USER, "gateway");
    assertThat(delegation.authenticate(delegated, alice)).isRejectedFor(Reason.DELEGATION_DENIED);
    assertThat(delegation.authenticate(holder, alice)).isRejectedFor(Reason.DELEGATION_DENIED);
  }

  @Test
  void tokenLastsExactlyItsTimeout() {
    AccessToken token = tokenFor(alice);

    clock.advance(Duration.ofMinutes(20).minusMillis(1));
    Authenticated holder = (Authenticated) delegation.authenticateToken(token.value());
    assertThat(holder.validUntil()).isEqualTo(SettingsFolder.NOW.plusSeconds(1199));
    clock.advance(Duration.ofMillis(1));
    assertThat(delegation.authenticateToken(token.value())).isRejectedFor(Reason.INVALID_TOKEN);
  }

  @Test
  void tokenEndsWithTheFirstCertificateOnItsPath() {
    TestCa brief = ca.intermediate("CN=Brief").validFor(Duration.ofSeconds(59)).issue();
    AccessToken token = tokenFor(brief.issue("CN=bob").chain());

    assertThat(token.lifetime()).hasMinutes(1);
    clock.advance(Duration.ofSeconds(59));
    assertThat(delegation.authenticateToken(token.value())).isAuthenticatedAs("bob");
    clock.advance(Duration.ofSeconds(1));
    assertThat(delegation.authenticateToken(token.value())).isRejected();
  }

  @Test
  void removedCaEndsItsTokensEvenIfALaterRealmTrustsIt(@TempDir Path folder) {
    Path file = ca.writePem(folder.resolve("ca.pem"));
    PkiRealm.Builder fromFile =
        PkiRealm.builder("staff").certificateAuthorities(file).allowDelegation(true);
    PkiAuthenticator one = ca.authenticator(fromFile);
    PkiAuthenticator two = ca.authenticator(fromFile, ca.realm("guests").allowDelegation(true));
    TokenStore store = TokenStore.inMemory(1);
    Delegation first = Delegation.builder(one).tokenStore(store).build();
    Delegation second = Delegation.builder(two).tokenStore(store).build();
    String token = first.issueToken(KIBANA, alice).token().orElseThrow().value();
    assertThat(second.authenticateToken(token)).isAuthenticatedAs("alice");

    TestCa.create(clock).writePem(file);
    assertThat(List.of(one.reload(), two.reload())).allMatch(List::isEmpty);

    assertThat(first.authenticateToken(token)).isRejectedFor(Reason.UNTRUSTED_ISSUER);
    assertThat(second.authenticateToken(token)).isRejectedFor(Reason.INVALID_TOKEN);
  }

  @Test
  void revocationEndsATokenThatTheCacheHasServed(@TempDir Path folder) {
    TestCertificate bob = ca.issue("CN=bob");
    Path crl = ca.crl().write(folder.resolve("ca.crl"));
    try (RevocationChecker checker = RevocationChecker.builder().crls(crl).build()) {
      PkiAuthenticator checking =
          ca.authenticator(ca.realm("staff").revocation(checker).allowDelegation(true));
      Delegation tokens = Delegation.builder(checking).build();
      String token = tokens.issueToken(KIBANA, bob.chain()).token().orElseThrow().value();
      assertThat(tokens.authenticateToken(token)).isAuthenticated();
      assertThat(checking.cacheStats().hits()).isEqualTo(1);

      ca.revoke(bob);
      ca.crl().write(crl);
      assertThat(checking.reload()).isEmpty();

      assertThat(tokens.authenticateToken(token)).isRejectedFor(Reason.REVOKED);
    }
  }

  @Test
  void tokenHas256RandomBitsAndIsNeverPrinted() {
    TokenExchange exchange = delegation.issueToken(KIBANA, alice);
    AccessToken token = exchange.token().orElseThrow();
    String bits = token.value().substring("crt_".length());
    clock.advance(Duration.ofHours(1));

    assertThat(Base64.getUrlDecoder().decode(bits)).hasSize(32);
    assertThat(tokenFor(alice).value()).isNotEqualTo(token.value());
    assertThat(token + " " + exchange + delegation.authenticateToken(token.value()))
        .doesNotContain(bits);
  }

  @Test
  void junkIsRejectedAndListenersSeeEachResultOnce() {
    List<AuthenticationResult> seen = new ArrayList<>();
    PkiRealm realm = ca.realm("staff").allowDelegation(true).build();
    Delegation audited =
        Delegation.builder(
                PkiAuthenticator.builder().realm(realm).clock(clock).listener(seen::add).build())
            .build();

    List<AuthenticationResult> results =
        List.of(
            audited.authenticateToken(null),
            audited.authenticateToken("crt_" + "A".repeat(43)),
            audited.authenticate(KIBANA, null),
            audited.issueToken(KIBANA, Collections.singletonList(null)).result(),
            audited.issueToken(KIBANA, alice).result());

    assertThat(seen).isEqualTo(results);
    assertThat(results.subList(0, 4))
        .extracting(result -> ((Rejected) result).reason())
        .containsExactly(
            Reason.INVALID_TOKEN, Reason.INVALID_TOKEN, Reason.NO_CERTIFICATE, Reason.MALFORMED);
  }

  @ParameterizedTest
  @CsvSource({"999, false", "1000, true", "3600000, true", "3600001, false"})
  void timeoutIsFromASecondToAnHour(long millis, boolean isValid) {
    Delegation.Builder builder =
        Delegation.builder(authenticator).tokenTimeout(Duration.ofMillis(millis));

    if (isValid) {
      assertThat(builder.build().issueToken(KIBANA, alice).token().orElseThrow().lifetime())
          .hasMillis(millis);
    } else {
      assertThat(Failures.onlyProblemOf(builder::build).setting()).isEqualTo("token.timeout");
    }
  }

  private AccessToken tokenFor(List<X509Certificate> chain) {
    return delegation.issueToken(KIBANA, chain).token().orElseThrow();
  }
}
