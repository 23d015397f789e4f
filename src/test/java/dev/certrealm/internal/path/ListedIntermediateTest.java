package dev.certrealm.internal.path;

import static dev.certrealm.Chains.sent;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.Der;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.support.LogCapture;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x509.Extension;
import org.junit.jupiter.api.Test;

/** An intermediate is listed as an anchor, beside a CA above it. */
class ListedIntermediateTest {
  private static final String GOLD = Der.PRIVATE_OID + ".1";
  private static final String SILVER = Der.PRIVATE_OID + ".2";

  private final TestClock clock = TestClock.create();
  private final TestCa root = TestCa.root("CN=Root", clock).issue();

  @Test
  void searchGoesOnAboveAnAnchorWhoseOwnPathFails() {
    ASN1Encodable[] pair = {new ASN1ObjectIdentifier(GOLD), new ASN1ObjectIdentifier(SILVER)};
    TestCa bridge =
        root.intermediate("CN=Bridge")
            .policies(GOLD)
            .extension(
                Extension.policyMappings.getId(),
                true,
                Der.of(new DERSequence(new DERSequence(pair))))
            .issue();
    TestCa issuer = bridge.intermediate("CN=Issuer").policies(SILVER).issue();
    TestCertificate alice = issuer.client("CN=alice").policies(SILVER).issue();

    AuthenticationResult underBoth =
        root.authenticator(listing(issuer, root).acceptedPolicies(GOLD))
            .authenticate(alice.chain());

    assertThat(
            root.authenticator(listing(issuer).acceptedPolicies(GOLD)).authenticate(alice.chain()))
        .isRejectedFor(Reason.POLICY);
    assertThat(underBoth).isAuthenticated();
    assertThat(((Authenticated) underBoth).chain()).isEqualTo(sent(alice, issuer, bridge, root));
  }

  @Test
  void anchorsOwnFaultCountsOnTheLongerPathToo() {
    TestCa lapsed = root.intermediate("CN=Lapsed").expired().issue();

    assertThat(
            root.authenticator(listing(lapsed, root))
                .authenticate(lapsed.issue("CN=alice").chain()))
        .isRejectedFor(Reason.EXPIRED);
  }

  @Test
  void meshOfListedCasLeavesARefusalItsReason() {
    List<TestCa> roots =
        Stream.of("A", "B", "C", "D", "E")
            .map(name -> TestCa.root("CN=" + name, clock).issue())
            .toList();
    List<TestCa> mesh = new ArrayList<>(roots);
    for (TestCa issuer : roots) {
      for (TestCa subject : roots) {
        if (!issuer.equals(subject)) {
          String name = subject.certificate().getSubjectX500Principal().getName();
          mesh.add(issuer.intermediate(name).keyPair(subject.keyPair()).issue());
        }
      }
    }
    TestCertificate lapsed = roots.get(0).client("CN=alice").expired().issue();

    assertThat(
            root.authenticator(listing(mesh.toArray(TestCa[]::new))).authenticate(lapsed.chain()))
        .isRejectedFor(Reason.EXPIRED);
  }

  @Test
  void refusalAfterAnAnchorsMappingNamesThatCa() {
    ASN1Encodable[] pair = {new ASN1ObjectIdentifier(GOLD), new ASN1ObjectIdentifier(SILVER)};
    TestCa bridge =
        root.intermediate("CN=Bridge")
            .policies(GOLD)
            .extension(
                Extension.policyMappings.getId(),
                true,
                Der.of(new DERSequence(new DERSequence(pair))))
            .issue();

    assertThat(
            root.authenticator(listing(bridge).acceptedPolicies(GOLD))
                .authenticate(bridge.client("CN=alice").policies(GOLD).issue().chain()))
        .isRejectedFor(Reason.POLICY)
        .hasMessageContaining("under the OID that the CA 'CN=Bridge'");
  }

  @Test
  void loadingWarnsWhereItEscapesTheRootsNameConstraints() {
    TestCa constrained = withConstraints(TestCa.root("CN=Constrained", clock));
    TestCa issuer = constrained.intermediate("CN=Issuer").issue();

    assertThat(logOf(listing(constrained, issuer)))
        .contains("'CN=Issuer'", "the name constraints of 'CN=Constrained' above it do not bind")
        .contains("have them send it", "intermediates can supply it too, but not to a handshake");
    assertThat(
            root.authenticator(listing(constrained, issuer))
                .authenticate(issuer.client("CN=alice").dnsName("example.org").issue().chain()))
        .isAuthenticated();
  }

  @Test
  void loadingIsQuietWhereNothingEscapes() {
    TestCa constrained = withConstraints(TestCa.root("CN=Constrained", clock));
    TestCa issuer = constrained.intermediate("CN=Issuer").issue();
    TestCa namesake = TestCa.root("CN=Constrained", clock).issue();

    assertThat(logOf(listing(constrained).intermediates(List.of(issuer.certificate()))))
        .doesNotContain("WARN");
    assertThat(logOf(listing(constrained, withConstraints(constrained.intermediate("CN=Bound")))))
        .doesNotContain("WARN");
    assertThat(logOf(listing(constrained, namesake.intermediate("CN=Stranger").issue())))
        .doesNotContain("WARN");
    assertThat(logOf(listing(root, root.intermediate("CN=Issuer").issue()))).doesNotContain("WARN");
  }

  private String logOf(PkiRealm.Builder realm) {
    return LogCapture.during(() -> root.authenticator(realm));
  }

  private static TestCa withConstraints(CertificateBuilder<TestCa> ca) {
    return ca.extension(Der.NAME_CONSTRAINTS, true, Der.permitting(Der.dns("example.com"))).issue();
  }

  private static PkiRealm.Builder listing(TestCa... anchors) {
    return PkiRealm.builder("listed")
        .certificateAuthorities(Stream.of(anchors).map(TestCa::certificate).toList());
  }
}
