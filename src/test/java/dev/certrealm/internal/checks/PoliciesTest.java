package dev.certrealm.internal.checks;

import static dev.certrealm.Der.PRIVATE_OID;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.Der;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.x509.PolicyConstraints;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PoliciesTest {
  private static final String GOLD = PRIVATE_OID + ".1";
  private static final String SILVER = PRIVATE_OID + ".2";
  private static final String BRONZE = PRIVATE_OID + ".3";
  private static final String ANY = "2.5.29.32.0";
  private static final String POLICY_MAPPINGS = "2.5.29.33";
  private static final String POLICY_CONSTRAINTS = "2.5.29.36";
  private static final String INHIBIT_ANY_POLICY = "2.5.29.54";

  private final TestClock clock = TestClock.create();
  private final TestCa root = TestCa.create(clock);

  @Test
  void policiesRestrictNothingByDefault() {
    TestCa gold = root.intermediate("CN=Gold CA").policies(GOLD).issue();

    assertThat(logIn(root.realm("any"), gold, SILVER)).isAuthenticated();
    assertThat(logIn(root.realm("any"), gold)).isAuthenticated();
  }

  @Test
  void anyOneOfTheAcceptedPoliciesIsEnough() {
    assertThat(logIn(root.realm("either").acceptedPolicies(GOLD, SILVER), root, SILVER))
        .isAuthenticated();
  }

  @Test
  void clientUnderAnotherPolicyIsToldWhatItCarriesAndWhatIsWanted() {
    assertThat(logIn(onlyGold(root), root, SILVER))
        .isRejectedFor(Reason.POLICY)
        .hasMessageContaining("'CN=alice', which carries '" + SILVER)
        .hasMessageContaining(GOLD);
  }

  @Test
  void acceptedPoliciesRequireOneUnlessToldOtherwise() {
    assertThat(logIn(onlyGold(root), root))
        .isRejectedFor(Reason.POLICY)
        .hasMessageContaining("carries none");
    assertThat(logIn(onlyGold(root).requireExplicitPolicy(false), root)).isAuthenticated();
  }

  @Test
  void explicitPolicyAloneWantsSomePolicy() {
    PkiRealm.Builder realm = root.realm("explicit").requireExplicitPolicy(true);

    assertThat(logIn(realm, root, SILVER)).isAuthenticated();
    assertThat(logIn(realm, root)).isRejectedFor(Reason.POLICY);
  }

  @Test
  void policyMustRunThroughTheIntermediate() {
    assertThat(logIn(onlyGold(root), root.intermediate("CN=Gold CA").policies(GOLD).issue(), GOLD))
        .isAuthenticated();
    assertThat(
            logIn(onlyGold(root), root.intermediate("CN=Silver CA").policies(SILVER).issue(), GOLD))
        .isRejectedFor(Reason.POLICY);
    assertThat(logIn(onlyGold(root), root.intermediate("CN=Plain CA").issue(), GOLD))
        .isRejectedFor(Reason.POLICY)
        .hasMessageContaining("'CN=Plain CA'");
  }

  @Test
  void anyPolicyStandsForTheAcceptedOneUnlessInhibited() {
    TestCa open = root.intermediate("CN=Open CA").policies(ANY).issue();

    assertThat(logIn(onlyGold(root), open, GOLD)).isAuthenticated();
    assertThat(logIn(onlyGold(root), open, SILVER)).isRejectedFor(Reason.POLICY);
    assertThat(logIn(onlyGold(root).inhibitAnyPolicy(true), open, GOLD))
        .isRejectedFor(Reason.POLICY);
  }

  @Test
  void mappedPolicyStandsForTheAcceptedOneUnlessInhibited() {
    TestCa bridge = bridgeBelow(root);

    assertThat(logIn(onlyGold(root), bridge, SILVER)).isAuthenticated();
    assertThat(logIn(onlyGold(root).inhibitPolicyMapping(true), bridge, SILVER))
        .isRejectedFor(Reason.POLICY);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void mappingToOrFromAnyPolicyIsRefused(boolean isAnchor) {
    for (byte[] mapping : List.of(mapping(ANY, SILVER), mapping(GOLD, ANY))) {
      TestCa ca =
          start(isAnchor).policies(GOLD, ANY).extension(POLICY_MAPPINGS, false, mapping).issue();

      for (PkiRealm.Builder realm :
          List.of(ca.realm("any"), ca.realm("unmapped").inhibitPolicyMapping(true))) {
        assertThat(logIn(realm, ca, SILVER))
            .isRejectedFor(Reason.POLICY)
            .hasMessageContaining("'CN=Strict' maps a policy to or from anyPolicy");
      }
    }
  }

  @Test
  void mappingThatIsNoPairIsMalformed() {
    DERSequence three =
        new DERSequence(
            Stream.of(GOLD, SILVER, ANY)
                .map(ASN1ObjectIdentifier::new)
                .toArray(ASN1Encodable[]::new));
    TestCa bridge =
        start(false).extension(POLICY_MAPPINGS, true, Der.of(new DERSequence(three))).issue();

    assertThat(logIn(onlyGold(root), bridge, SILVER)).isRejectedFor(Reason.MALFORMED);
  }

  @Test
  void anchorsOwnPoliciesNarrowTheAcceptedOnes() {
    TestCa gold = TestCa.root("CN=Gold Root", clock).policies(GOLD).issue();
    PkiRealm.Builder realm = gold.realm("either").acceptedPolicies(GOLD, SILVER);

    assertThat(logIn(realm, gold, GOLD)).isAuthenticated();
    assertThat(logIn(realm, gold, SILVER)).isRejectedFor(Reason.POLICY);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void casDemandForAPolicyBitesOnceItHasSkippedItsCount(boolean isAnchor) {
    TestCa ca =
        start(isAnchor)
            .extension(
                POLICY_CONSTRAINTS, true, Der.of(new PolicyConstraints(BigInteger.TWO, null)))
            .issue();
    TestCa lower = ca.intermediate("CN=Lower").policies(GOLD).issue();

    assertThat(logIn(ca.realm("any"), ca)).isAuthenticated();
    assertThat(logIn(ca.realm("any"), lower)).isRejectedFor(Reason.POLICY);
    assertThat(logIn(ca.realm("any"), lower, GOLD)).isAuthenticated();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void casBanOnAnyPolicyBitesOnceItHasSkippedItsCount(boolean isAnchor) {
    TestCa ca =
        start(isAnchor).extension(INHIBIT_ANY_POLICY, true, Der.of(new ASN1Integer(1))).issue();
    TestCa lower = ca.intermediate("CN=Lower").policies(GOLD).issue();

    assertThat(logIn(onlyGold(ca), ca, ANY)).isAuthenticated();
    assertThat(logIn(onlyGold(ca), lower, ANY)).isRejectedFor(Reason.POLICY);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void banOnMappingBitesOnceItHasSkippedItsCount(boolean isAnchor) {
    TestCa ca = start(isAnchor).extension(POLICY_CONSTRAINTS, true, banOnMappingAfter(1)).issue();
    TestCa lower = ca.intermediate("CN=Lower").policies(GOLD).issue();

    assertThat(logIn(onlyGold(ca), bridgeBelow(ca), SILVER)).isAuthenticated();
    assertThat(logIn(onlyGold(ca), bridgeBelow(lower), SILVER)).isRejectedFor(Reason.POLICY);
  }

  @Test
  void clientWithItsCasNameNeedsAPolicyLikeAnyOtherAndOpensNoDoorForThem() {
    byte[] requireAfterOne = Der.of(new PolicyConstraints(BigInteger.ONE, null));
    TestCa ca = start(false).extension(POLICY_CONSTRAINTS, true, requireAfterOne).issue();
    PkiAuthenticator authenticator = ca.authenticator();

    assertThat(authenticator.authenticate(ca.client("CN=bob").policies(GOLD).issue().chain()))
        .isAuthenticated();
    assertThat(authenticator.authenticate(ca.issue("CN=Strict").chain()))
        .isRejectedFor(Reason.POLICY);
    assertThat(authenticator.authenticate(ca.issue("CN=alice").chain()))
        .isRejectedFor(Reason.POLICY);
  }

  @Test
  void mappedPolicyCountsWhereAnyPolicyAtAllIsRequired() {
    TestCa ca = start(false).issue();
    TestCa lower = bridgeBelow(ca).intermediate("CN=Lower").policies(SILVER).issue();

    assertThat(logIn(ca.realm("some").requireExplicitPolicy(true), lower, SILVER))
        .isAuthenticated();
    assertThat(logIn(ca.realm("some").requireExplicitPolicy(true), lower, GOLD))
        .isRejectedFor(Reason.POLICY);
    assertThat(logIn(ca.realm("some").requireExplicitPolicy(true), lower))
        .isRejectedFor(Reason.POLICY);
  }

  @Test
  void policyThatTwoAreMappedToStandsForEach() {
    TestCa bridge = mergingBridge().issue();

    assertThat(logIn(onlyGold(root), bridge, BRONZE)).isAuthenticated();
    assertThat(logIn(root.realm("silver").acceptedPolicies(SILVER), bridge, BRONZE))
        .isAuthenticated();
    assertThat(logIn(root.realm("bronze").acceptedPolicies(BRONZE), bridge, BRONZE))
        .isRejectedFor(Reason.POLICY);
  }

  @Test
  void policyThatTwoAreMappedToIsMappedAwayForBoth() {
    String tin = PRIVATE_OID + ".4";
    TestCa lower =
        mergingBridge()
            .issue()
            .intermediate("CN=Lower")
            .policies(ANY)
            .extension(POLICY_MAPPINGS, true, mapping(BRONZE, tin))
            .issue();

    for (PkiRealm.Builder realm :
        List.of(
            onlyGold(root),
            root.realm("silver").acceptedPolicies(SILVER),
            root.realm("some").requireExplicitPolicy(true))) {
      assertThat(logIn(realm, lower, tin)).isAuthenticated();
      assertThat(logIn(realm, lower, BRONZE)).isRejectedFor(Reason.POLICY);
    }
  }

  @Test
  void anchorsBanOnAnyPolicySparesTheCertificatesThatItSkips() {
    TestCa ca = start(true).extension(INHIBIT_ANY_POLICY, true, Der.of(new ASN1Integer(1))).issue();
    TestCa open = ca.intermediate("CN=Open").policies(ANY).issue();

    assertThat(logIn(onlyGold(ca), open, GOLD)).isAuthenticated();
    assertThat(logIn(onlyGold(ca), open, ANY)).isRejectedFor(Reason.POLICY);
  }

  @Test
  void anchorWithNoAcceptedPolicyIsNamed() {
    TestCa silver = TestCa.root("CN=Silver Root", clock).policies(SILVER).issue();

    assertThat(logIn(onlyGold(silver), silver, ANY))
        .isRejectedFor(Reason.POLICY)
        .hasMessageContaining("'CN=Silver Root'");
  }

  @Test
  void anchorsBanOnMappingHolds() {
    TestCa ca = start(true).extension(POLICY_CONSTRAINTS, true, banOnMappingAfter(0)).issue();

    assertThat(logIn(onlyGold(ca), ca, GOLD)).isAuthenticated();
    assertThat(logIn(onlyGold(ca), bridgeBelow(ca), SILVER)).isRejectedFor(Reason.POLICY);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anchorsMappingAppliesAsAnIntermediatesDoes(boolean isCritical) {
    TestCa ca = start(true).extension(POLICY_MAPPINGS, isCritical, mapping(GOLD, SILVER)).issue();

    assertThat(logIn(onlyGold(ca), ca, SILVER)).isAuthenticated();
    assertThat(logIn(onlyGold(ca), ca, GOLD)).isRejectedFor(Reason.POLICY);
    assertThat(logIn(ca.realm("silver").acceptedPolicies(SILVER), ca, SILVER))
        .isRejectedFor(Reason.POLICY);
    assertThat(logIn(onlyGold(ca).inhibitPolicyMapping(true), ca, SILVER))
        .isRejectedFor(Reason.POLICY)
        .hasMessageContaining("maps it where mapping is inhibited");
  }

  @Test
  void anchorThatDemandsAPolicyAndMapsItAdmitsUnderTheDefaults() {
    TestCa ca =
        start(true)
            .extension(POLICY_MAPPINGS, false, mapping(GOLD, SILVER))
            .extension(
                POLICY_CONSTRAINTS,
                true,
                Der.of(new PolicyConstraints(BigInteger.ZERO, BigInteger.ZERO)))
            .issue();

    assertThat(logIn(ca.realm("any"), ca, SILVER)).isAuthenticated();
    assertThat(logIn(ca.realm("any"), ca, BRONZE)).isRejectedFor(Reason.POLICY);
  }

  @Test
  void workOnPoliciesIsBounded() {
    String[] many = IntStream.range(0, 5000).mapToObj(n -> "1.2." + n).toArray(String[]::new);
    TestCa ca = root;
    for (int level = 0; level < 2; level++) {
      ca = ca.intermediate("CN=Level " + level).policies(many).issue();
    }
    assertThat(logIn(root.realm("any"), ca, GOLD)).isAuthenticated();

    // Each level that uses anyPolicy carries all the policies above it along.
    String[] withAny = Stream.concat(Stream.of(ANY), Stream.of(many)).toArray(String[]::new);
    for (int level = 2; level < 13; level++) {
      ca = ca.intermediate("CN=Level " + level).policies(withAny).issue();
    }
    assertThat(logIn(root.realm("any"), ca, GOLD))
        .isRejectedFor(Reason.LIMIT_EXCEEDED)
        .hasMessageContaining("100,000 policies");
  }

  @Test
  void pinnedClientMustCarryAnAcceptedPolicy() {
    TestCertificate gold = TestCertificate.selfSigned("CN=gold", clock).policies(GOLD).issue();
    TestCertificate silver =
        TestCertificate.selfSigned("CN=silver", clock).policies(SILVER).issue();
    PkiAuthenticator authenticator =
        root.authenticator(
            onlyGold(root).pinnedCertificates(List.of(gold.certificate(), silver.certificate())));

    assertThat(authenticator.authenticate(gold.chain())).isAuthenticated();
    assertThat(authenticator.authenticate(silver.chain())).isRejectedFor(Reason.POLICY);
  }

  private CertificateBuilder<TestCa> start(boolean isAnchor) {
    return (isAnchor ? TestCa.root("CN=Strict", clock) : root.intermediate("CN=Strict"))
        .policies(GOLD);
  }

  private static TestCa bridgeBelow(TestCa ca) {
    return ca.intermediate("CN=Bridge")
        .policies(GOLD)
        .extension(POLICY_MAPPINGS, true, mapping(GOLD, SILVER))
        .issue();
  }

  private static byte[] banOnMappingAfter(int certificates) {
    return Der.of(new PolicyConstraints(null, BigInteger.valueOf(certificates)));
  }

  private CertificateBuilder<TestCa> mergingBridge() {
    ASN1Encodable[] pairs = {pair(GOLD, BRONZE), pair(SILVER, BRONZE)};
    return root.intermediate("CN=Bridge")
        .policies(GOLD, SILVER)
        .extension(POLICY_MAPPINGS, true, Der.of(new DERSequence(pairs)));
  }

  private static byte[] mapping(String issuers, String subjects) {
    return Der.of(new DERSequence(pair(issuers, subjects)));
  }

  private static DERSequence pair(String issuers, String subjects) {
    ASN1Encodable[] pair = {new ASN1ObjectIdentifier(issuers), new ASN1ObjectIdentifier(subjects)};
    return new DERSequence(pair);
  }

  private static PkiRealm.Builder onlyGold(TestCa ca) {
    return ca.realm("gold").acceptedPolicies(GOLD);
  }

  private static AuthenticationResult logIn(
      PkiRealm.Builder realm, TestCa issuer, String... policies) {
    return issuer
        .authenticator(realm)
        .authenticate(issuer.client("CN=alice").policies(policies).issue().chain());
  }
}
