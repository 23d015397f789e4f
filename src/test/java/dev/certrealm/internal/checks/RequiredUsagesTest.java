package dev.certrealm.internal.checks;

import static dev.certrealm.Der.PRIVATE_OID;
import static dev.certrealm.testing.PkiAssertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import org.junit.jupiter.api.Test;

class RequiredUsagesTest {
  private final TestCa ca = TestCa.create(TestClock.create());
  private final PkiAuthenticator authenticator =
      ca.authenticator(ca.realm("cards").extendedKeyUsage("smartcardLogon", PRIVATE_OID));

  @Test
  void clientWithEveryListedUsagePassesWithoutClientAuth() {
    assertThat(logIn(ca, PRIVATE_OID, "codeSigning", "smartcardLogon")).isAuthenticated();
  }

  @Test
  void clientWithOnlySomeIsToldWhichItLacks() {
    assertThat(logIn(ca, "clientAuth", "smartcardLogon"))
        .isRejectedFor(Reason.KEY_USAGE)
        .hasMessageContaining("lacks " + PRIVATE_OID);
  }

  @Test
  void neitherAnyNorSilenceStandsForAListedUsage() {
    assertThat(logIn(ca, "anyExtendedKeyUsage")).isRejectedFor(Reason.KEY_USAGE);
    assertThat(logIn(ca)).isRejectedFor(Reason.KEY_USAGE).hasMessageContaining("is absent");
  }

  @Test
  void caIsHeldToTheListInPlaceOfClientAuth() {
    TestCa forCards =
        ca.intermediate("CN=Cards").extendedKeyUsage("smartcardLogon", PRIVATE_OID).issue();
    TestCa forAnything =
        ca.intermediate("CN=Anything").extendedKeyUsage("anyExtendedKeyUsage").issue();
    TestCa forClients = ca.intermediate("CN=Clients").extendedKeyUsage("clientAuth").issue();

    assertThat(logIn(forCards, "smartcardLogon", PRIVATE_OID)).isAuthenticated();
    assertThat(logIn(forAnything, "smartcardLogon", PRIVATE_OID)).isAuthenticated();
    assertThat(logIn(forClients, "smartcardLogon", PRIVATE_OID))
        .isRejectedFor(Reason.KEY_USAGE)
        .hasMessageContaining("the CA 'CN=Clients'");
  }

  private AuthenticationResult logIn(TestCa issuer, String... usages) {
    return authenticator.authenticate(
        issuer.client("CN=alice").extendedKeyUsage(usages).issue().chain());
  }
}
