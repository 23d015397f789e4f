package dev.certrealm.internal.checks;

import static dev.certrealm.support.Failures.onlyProblemOf;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AnyOfUsagesTest {
  private final TestCa ca = TestCa.create(TestClock.create());

  @ParameterizedTest
  @ValueSource(strings = {"clientAuth", "serverAuth", "anyExtendedKeyUsage"})
  void anyOneOfTheListServes(String usage) {
    assertThat(logIn(either(), ca, usage)).isAuthenticated();
  }

  @Test
  void absentExtensionRestrictsNothing() {
    assertThat(logIn(either(), ca)).isAuthenticated();
  }

  @Test
  void listTakesThePlaceOfClientAuth() {
    assertThat(logIn(ca.realm("hosts").extendedKeyUsageAnyOf("serverAuth"), ca, "clientAuth"))
        .isRejectedFor(Reason.KEY_USAGE);
    assertThat(logIn(either(), ca, "codeSigning"))
        .isRejectedFor(Reason.KEY_USAGE)
        .hasMessageContaining("lacks clientAuth or serverAuth");
  }

  @Test
  void refusalWithoutItNamesTheSetting() {
    assertThat(logIn(ca.realm("plain"), ca, "serverAuth"))
        .isRejectedFor(Reason.KEY_USAGE)
        .hasMessageContaining("extended_key_usage_any_of");
  }

  @Test
  void clientAndEachCaMustAllowTheSameOne() {
    TestCa forServers = ca.intermediate("CN=Servers").extendedKeyUsage("serverAuth").issue();
    TestCa forClients =
        forServers.intermediate("CN=Clients").extendedKeyUsage("clientAuth").issue();

    assertThat(logIn(either(), forServers, "serverAuth")).isAuthenticated();
    assertThat(logIn(either(), forServers, "clientAuth", "serverAuth")).isAuthenticated();
    assertThat(logIn(either(), forServers, "clientAuth"))
        .isRejectedFor(Reason.KEY_USAGE)
        .hasMessageContaining("the CA 'CN=Servers'")
        .hasMessageContaining("lacks clientAuth, all that the certificates below it allow");
    assertThat(logIn(either(), forClients, "clientAuth", "serverAuth"))
        .isRejectedFor(Reason.KEY_USAGE);
    assertThat(logIn(either(), forClients)).isRejectedFor(Reason.KEY_USAGE);
  }

  @Test
  void listThatIsEmptyMisspeltOrBesideTheOtherKeyStopsTheStart() {
    assertThat(problemOf(ca.realm("a").extendedKeyUsageAnyOf()))
        .contains("extended_key_usage_any_of", "empty");
    assertThat(problemOf(ca.realm("a").extendedKeyUsageAnyOf("servrAuth")))
        .contains("'servrAuth' is not an OID");
    assertThat(problemOf(either().extendedKeyUsage("clientAuth")))
        .contains("cannot be set together with extended_key_usage");
  }

  private String problemOf(PkiRealm.Builder realm) {
    return onlyProblemOf(() -> ca.authenticator(realm)).toString();
  }

  private PkiRealm.Builder either() {
    return ca.realm("either").extendedKeyUsageAnyOf("clientAuth", "serverAuth");
  }

  private AuthenticationResult logIn(PkiRealm.Builder realm, TestCa issuer, String... usages) {
    return ca.authenticator(realm)
        .authenticate(issuer.client("CN=alice").extendedKeyUsage(usages).issue().chain());
  }
}
