package dev.certrealm.internal.proxy;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.delegation.TrustedProxy;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.roles.RoleRule;
import dev.certrealm.testing.TestCertificate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProxyIdentityTest {
  private static final String PROXY = ProxyRig.PROXY;
  private static final String STRANGER = "192.0.2.8";

  private final ProxyRig rig = new ProxyRig();
  private final TestCertificate edge = rig.root.issue("CN=edge");
  private final String[] alicesHeader = {
    "Client-Cert", ProxyRig.valueOf(ProxyFormat.RFC9440, rig.alice.chain())
  };
  private final List<AuthenticationResult> heard = new ArrayList<>();
  private final PkiRealm.Builder staff =
      rig.root
          .realm("staff")
          .allowDelegation(true)
          .roleRule("edge", RoleRule.field("username", "edge"), "proxy");
  private final TrustedProxy.Builder proxy = TrustedProxy.builder(ProxyFormat.RFC9440);

  @Test
  void proxyKnownByAddressIsNamedInTheMetadata() {
    proxy.trustedAddresses("2001:db8::/32", "192.0.2.0/29");

    assertThat(send(PROXY, null, alicesHeader))
        .isAuthenticatedAs("alice")
        .hasMetadata("pki_delegated_by_user", PROXY)
        .hasMetadata("pki_delegated_by_realm", "_proxy");
    assertThat(send("192.0.2.1", null, alicesHeader))
        .hasMetadata("pki_delegated_by_user", "192.0.2.1");
  }

  @Test
  void proxyKnownByRoleIsNamedAndOnlyItsClientIsHeardOf() {
    proxy.trustedRoles("proxy");

    AuthenticationResult result = send(null, edge, alicesHeader);

    assertThat(result)
        .isAuthenticatedAs("alice")
        .hasExactlyRoles()
        .hasMetadata("pki_delegated_by_user", "edge")
        .hasMetadata("pki_delegated_by_realm", "staff");
    assertThat(heard).containsExactly(result);
  }

  @Test
  void roleThatIsOnlyAGroupsNameMakesNoProxy() {
    proxy.trustedRoles("proxy");
    staff.groupsRdnName("O").unmappedGroupsAsRoles(true);
    TestCertificate eve = rig.root.issue("CN=eve, O=proxy");

    assertThat(send(null, eve)).hasExactlyRoles("proxy");
    assertThat(send(null, eve, alicesHeader)).isRejectedFor(Reason.UNTRUSTED_PROXY);
  }

  @Test
  void strangersHeaderIsRefusedWhateverElseItSends() {
    proxy.trustedAddresses(PROXY);

    assertThat(send(STRANGER, rig.bob, alicesHeader))
        .isRejectedFor(Reason.UNTRUSTED_PROXY)
        .hasMessageContaining(STRANGER);
    assertThat(send(STRANGER, null, alicesHeader[0], alicesHeader[1], "X-Forwarded-For", PROXY))
        .isRejectedFor(Reason.UNTRUSTED_PROXY);
    assertThat(send(STRANGER, rig.bob, "Client-Cert", "")).isRejectedFor(Reason.UNTRUSTED_PROXY);
    assertThat(send(STRANGER, rig.bob, "Client-Cert-Chain", "::"))
        .isRejectedFor(Reason.UNTRUSTED_PROXY)
        .hasMessageContaining("Client-Cert-Chain");
  }

  @Test
  void directCallerWithoutTheHeaderIsItself() {
    proxy.trustedAddresses(PROXY);

    assertThat(send(STRANGER, rig.bob))
        .isAuthenticatedAs("bob")
        .doesNotHaveMetadata("pki_delegated_by_user");
    assertThat(send(STRANGER, null)).isRejectedFor(Reason.NO_CERTIFICATE);
  }

  @Test
  void proxysOwnCertificateNeverStandsForTheCaller() {
    proxy.trustedRoles("proxy");
    assertThat(send(PROXY, edge)).isRejectedFor(Reason.NO_CERTIFICATE);

    proxy.trustedAddresses(PROXY);
    assertThat(send(PROXY, edge)).isRejectedFor(Reason.NO_CERTIFICATE);
  }

  @Test
  void unknownAddressIsRefusedEvenWithoutTheHeader() {
    proxy.trustedAddresses("0.0.0.0/0");

    assertThat(send(null, null, alicesHeader)).isRejectedFor(Reason.UNTRUSTED_PROXY);
    assertThat(send(null, edge))
        .isRejectedFor(Reason.UNTRUSTED_PROXY)
        .hasMessageContaining("not known");
  }

  @Test
  void peerWithoutTheRoleOrAGoodCertificateIsNotTheProxy() {
    proxy.trustedRoles("proxy");

    assertThat(send(PROXY, rig.bob, alicesHeader))
        .isRejectedFor(Reason.UNTRUSTED_PROXY)
        .hasMessageContaining("'bob' has none of proxy.trusted_roles");
    assertThat(send(PROXY, null, alicesHeader)).isRejectedFor(Reason.UNTRUSTED_PROXY);
    assertThat(send(PROXY, rig.root.client("CN=edge").expired().issue(), alicesHeader))
        .isRejectedFor(Reason.UNTRUSTED_PROXY)
        .hasMessageContaining("expired");
    assertThat(send(PROXY, rig.bob)).isAuthenticatedAs("bob");
  }

  @Test
  void anonymousRolesMakeNobodyTheProxy() {
    staff.anonymousRoles("proxy");
    proxy.trustedRoles("proxy");

    assertThat(send(PROXY, rig.bob)).hasRole("proxy");
    assertThat(send(PROXY, rig.bob, alicesHeader)).isRejectedFor(Reason.UNTRUSTED_PROXY);
    assertThat(send(PROXY, edge, alicesHeader)).isAuthenticatedAs("alice");
  }

  @Test
  void addressAndRoleMustBothHold() {
    proxy.trustedAddresses(PROXY).trustedRoles("proxy");

    assertThat(send(PROXY, edge, alicesHeader)).isAuthenticatedAs("alice");
    assertThat(send(STRANGER, edge, alicesHeader)).isRejectedFor(Reason.UNTRUSTED_PROXY);
    assertThat(send(PROXY, rig.bob, alicesHeader)).isRejectedFor(Reason.UNTRUSTED_PROXY);
    assertThat(send(STRANGER, edge)).isRejectedFor(Reason.UNTRUSTED_PROXY);
    assertThat(send(STRANGER, rig.bob)).isAuthenticatedAs("bob");
  }

  @Test
  void forwardedChainSkipsRealmsWithoutDelegation() {
    PkiHandler handler =
        PkiHandler.builder(rig.root.authenticator(rig.root.realm("direct"), staff))
            .proxy(proxy.trustedAddresses(PROXY).build())
            .build();

    assertThat(handler.authenticate(ProxyRig.request(PROXY, alicesHeader).build()))
        .hasRealm("staff");
  }

  private AuthenticationResult send(String peer, TestCertificate own, String... headers) {
    PkiAuthenticator authenticator =
        PkiAuthenticator.builder()
            .clock(rig.root.clock())
            .realm(staff.build())
            .listener(heard::add)
            .build();
    return PkiHandler.builder(authenticator)
        .proxy(proxy.build())
        .build()
        .authenticate(
            ProxyRig.request(peer, headers)
                .peerCertificates(own == null ? List.of() : own.chain())
                .build());
  }
}
