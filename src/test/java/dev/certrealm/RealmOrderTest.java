package dev.certrealm;

import static dev.certrealm.Chains.sent;
import static dev.certrealm.Der.PRIVATE_OID;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.Refusal;
import dev.certrealm.principal.SanKind;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.util.List;
import org.junit.jupiter.api.Test;

class RealmOrderTest {
  private final TestClock clock = TestClock.create();
  private final TestCa ca = TestCa.create(clock);
  private final TestCa other = TestCa.create(clock);

  @Test
  void firstRealmThatAcceptsWins() {
    PkiAuthenticator authenticator = ca.authenticator(ca.realm("z"), ca.realm("a"));

    assertThat(authenticator.authenticate(ca.issue("CN=alice").chain())).hasRealm("z");
  }

  @Test
  void realmThatTrustsTheChainIsTheOneThatNamesTheUser() {
    PkiAuthenticator authenticator =
        ca.authenticator(other.realm("partners"), ca.realm("staff").usernameRdnName("UID"));

    assertThat(authenticator.authenticate(ca.issue("CN=admin, UID=alice").chain()))
        .isAuthenticatedAs("alice")
        .hasRealm("staff");
    assertThat(authenticator.authenticate(ca.issue("CN=admin").chain()))
        .isRejectedFor(Reason.NO_PRINCIPAL);
  }

  @Test
  void realmThatFindsNoNamePassesTheClientOn() {
    PkiAuthenticator authenticator =
        ca.authenticator(ca.realm("mail").usernameSan(SanKind.EMAIL), ca.realm("plain"));

    assertThat(authenticator.authenticate(ca.issue("CN=alice").chain())).hasRealm("plain");
  }

  @Test
  void realmWhoseRulesRefusePassesTheClientOn() {
    PkiAuthenticator authenticator =
        ca.authenticator(ca.realm("cards").extendedKeyUsage("smartcardLogon"), ca.realm("plain"));

    assertThat(authenticator.authenticate(ca.issue("CN=alice").chain())).hasRealm("plain");
  }

  @Test
  void realmThatBreaksOnACertificateLeavesTheNextItsTurn() {
    // Each repeat of the group takes a frame of the stack.
    PkiRealm.Builder fragile = ca.realm("fragile").usernamePattern("OU=((?:x|yy)*)$");
    TestCertificate alice = ca.issue("CN=alice, OU=" + "xyy".repeat(15_000));

    assertThat(ca.authenticator(fragile).authenticate(alice.chain())).isRejected();
    assertThat(ca.authenticator(fragile, ca.realm("plain")).authenticate(alice.chain()))
        .hasRealm("plain");
  }

  @Test
  void oneRealmsIntermediatesDoNotServeAnother() {
    TestCa staff = ca.intermediate("CN=Staff CA").issue();
    PkiAuthenticator authenticator =
        ca.authenticator(
            other.realm("partners").intermediates(List.of(staff.certificate())), ca.realm("staff"));

    assertThat(authenticator.authenticate(sent(staff.issue("CN=alice"))))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER);
  }

  @Test
  void rejectionListsEachRealmsOwnRefusalInOrder() {
    TestCertificate alice = ca.client("CN=alice").expired().issue();

    Rejected rejected =
        (Rejected)
            ca.authenticator(other.realm("partners"), ca.realm("staff"))
                .authenticate(alice.chain());

    assertThat(rejected.refusals())
        .extracting(Refusal::realm, Refusal::reason, Refusal::path)
        .containsExactly(
            tuple("partners", Reason.UNTRUSTED_ISSUER, sent(alice)),
            tuple("staff", Reason.EXPIRED, sent(alice, ca)));
    assertThat(rejected.message()).isEqualTo(rejected.refusals().get(1).message());
  }

  @Test
  void chainThatNoRealmCanReadStillHasARefusalFromEach() {
    Rejected rejected =
        (Rejected) ca.authenticator(ca.realm("a"), ca.realm("b")).authenticate(List.of());

    assertThat(rejected.refusals())
        .extracting(Refusal::realm, Refusal::reason)
        .containsExactly(tuple("a", Reason.NO_CERTIFICATE), tuple("b", Reason.NO_CERTIFICATE));
  }

  @Test
  void realmThatReachedItsAnchorOutranksOneThatDidNot() {
    TestCertificate alice = ca.client("CN=alice").expired().issue();

    inEitherOrder(ca.realm("staff"), other.realm("partners"), alice)
        .forEach(result -> assertThat(result).isRejectedFor(Reason.EXPIRED));
  }

  @Test
  void realmThatTrustedTheChainOutranksOneWhoseRulesRefusedIt() {
    PkiRealm.Builder strict = ca.realm("strict").acceptedPolicies(PRIVATE_OID);

    inEitherOrder(ca.realm("plain"), strict, ca.issue("O=Example"))
        .forEach(result -> assertThat(result).isRejectedFor(Reason.NO_PRINCIPAL));
  }

  @Test
  void realmThatSearchedOutranksOneThatTakesNoBareList() {
    PkiRealm.Builder relying = PkiRealm.builder("tls").trustTlsLayer();

    inEitherOrder(ca.realm("staff"), relying, other.issue("CN=alice"))
        .forEach(result -> assertThat(result).hasMessageContaining("leads to no trusted CA"));
  }

  @Test
  void firstRealmGivesTheMessageOnATie() {
    List<AuthenticationResult> results =
        inEitherOrder(
            ca.realm("mail").usernameSan(SanKind.EMAIL),
            ca.realm("hosts").usernameSan(SanKind.DNS),
            ca.issue("CN=alice"));

    assertThat(results.get(0)).hasMessageContaining("of the kind email");
    assertThat(results.get(1)).hasMessageContaining("of the kind dns");
  }

  private List<AuthenticationResult> inEitherOrder(
      PkiRealm.Builder one, PkiRealm.Builder another, TestCertificate client) {
    return List.of(
        ca.authenticator(one, another).authenticate(client.chain()),
        ca.authenticator(another, one).authenticate(client.chain()));
  }
}
