package dev.certrealm.servlet;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.delegation.Delegation;
import dev.certrealm.delegation.Delegator;
import dev.certrealm.delegation.ProxyFormat;
import dev.certrealm.delegation.TokenStore;
import dev.certrealm.delegation.TrustedProxy;
import dev.certrealm.http.PkiHandler;
import dev.certrealm.roles.RoleRule;
import dev.certrealm.testing.ProxyHeaders;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.h2.jdbcx.JdbcDataSource;

/** The certificates and the handler behind a web application's tests. */
public final class Site {
  /** An address that no test has, so that only a header can name it. */
  public static final String FAR_PROXY = "192.0.2.7";

  public final TestClock clock = TestClock.create();
  public final TestCa ca = TestCa.create(clock);

  /** Has the role admin. */
  public final TestCertificate alice = ca.issue("CN=alice");

  /** Has the role proxy. */
  public final TestCertificate edge = ca.issue("CN=edge");

  public final TestCertificate bob = ca.issue("CN=bob");
  public final List<AuthenticationResult> heard = new CopyOnWriteArrayList<>();
  public final PkiAuthenticator authenticator =
      PkiAuthenticator.builder()
          .clock(clock)
          .listener(heard::add)
          .realm(
              ca.realm("staff")
                  .allowDelegation(true)
                  .roleRule("alice", RoleRule.field("username", "alice"), "admin", "delegate_pki")
                  .roleRule("edge", RoleRule.field("username", "edge"), "proxy")
                  .build())
          .build();

  public PkiHandler handler() {
    return PkiHandler.builder(authenticator).build();
  }

  public PkiHandler behindProxyAt(String address) {
    return behind(TrustedProxy.builder(ProxyFormat.RFC9440).trustedAddresses(address));
  }

  public PkiHandler behindProxyWithRole() {
    return behind(TrustedProxy.builder(ProxyFormat.RFC9440).trustedRoles("proxy"));
  }

  public PkiHandler.Builder withoutTokens() {
    return PkiHandler.builder(authenticator)
        .delegation(Delegation.builder(authenticator).tokensEnabled(false).build());
  }

  /** Returns a handler whose token store cannot be reached. */
  public PkiHandler withStoreDown() {
    JdbcDataSource absent = new JdbcDataSource();
    absent.setURL("jdbc:h2:mem:absent;IFEXISTS=TRUE");
    return PkiHandler.builder(authenticator)
        .delegation(Delegation.builder(authenticator).tokenStore(TokenStore.jdbc(absent)).build())
        .build();
  }

  /** Returns credentials with a token of the right shape, from a store of its own. */
  public String bearer() {
    Delegator kibana = Delegator.of("kibana", "file", List.of("delegate_pki"));
    return "Bearer "
        + Delegation.builder(authenticator)
            .build()
            .issueToken(kibana, bob.chain())
            .token()
            .orElseThrow()
            .value();
  }

  /** Returns the value of {@code Client-Cert} that names alice. */
  public String forwardedAlice() {
    return ProxyHeaders.of(ProxyFormat.RFC9440, alice.chain()).get("Client-Cert");
  }

  /** Ends the clients' certificates for the realm, though not for the container. */
  public void expireClients() {
    clock.advance(Duration.ofDays(400));
  }

  /** Returns a client of the port that presents the certificate, or none if that is null. */
  public Browser browser(int port, TestCertificate presented) {
    return new Browser(
        "https://127.0.0.1:" + port,
        presented == null ? ca.anonymousContext() : ca.sslContext(presented));
  }

  private PkiHandler behind(TrustedProxy.Builder proxy) {
    return PkiHandler.builder(authenticator).proxy(proxy.build()).build();
  }
}
