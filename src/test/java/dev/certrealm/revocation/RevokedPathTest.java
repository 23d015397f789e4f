package dev.certrealm.revocation;

import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.diagnostics.Reason.REVOKED;
import static dev.certrealm.revocation.RevocationChecker.OnUnknown.ALLOW;
import static dev.certrealm.revocation.RevocationChecker.Source.CRL;
import static dev.certrealm.revocation.RevocationChecker.Source.OCSP;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.Der;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.testing.CrlBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestResponder;
import java.security.cert.CRLReason;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How revocation bears on the choice of path, on listed certificates, and on later realms. */
class RevokedPathTest extends RevocationFixture {
  private final TestCa issuing = ca.intermediate("CN=Issuing CA").issue();
  private final TestCertificate alice = issuing.issue("CN=alice");

  private List<X509Certificate> aliceAnd(TestCa... cas) {
    return Stream.concat(alice.chain().stream(), Arrays.stream(cas).map(TestCa::certificate))
        .toList();
  }

  @Test
  void revokedCaRejectsUnlessTheScopeIsLeaf() {
    ca.revoke(issuing.certificate(), CRLReason.CA_COMPROMISE);
    assertThat(under(files(ca.crl(), issuing.crl())).authenticate(alice.chain()))
        .isRejectedFor(REVOKED)
        .hasMessageContaining("the CA 'CN=Issuing CA'");
    assertThat(
            under(files(ca.crl(), issuing.crl()).scope(RevocationChecker.Scope.LEAF))
                .authenticate(alice.chain()))
        .isAuthenticated();
  }

  @Test
  void revokedClientWinsOverUnknownCa() {
    assertThat(under(files(issuing.crl())).authenticate(alice.chain()))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("no CRL from 'CN=Root CA'");
    issuing.revoke(alice);
    assertThat(under(files(issuing.crl())).authenticate(alice.chain())).isRejectedFor(REVOKED);
  }

  @Test
  void reissuedCaCertificateStandsInForTheRevokedOne() {
    TestCa reissued = ca.crossSign(issuing).validFor(DAY).issue();
    ca.revoke(issuing.certificate(), CRLReason.SUPERSEDED);
    AuthenticationResult result =
        under(files(ca.crl(), issuing.crl())).authenticate(aliceAnd(reissued));
    assertThat(((Authenticated) result).chain()).contains(reissued.certificate());
  }

  @Test
  void revokedPathWinsOverAnExpiredOne() {
    TestCa expired = ca.crossSign(issuing).expired().issue();
    ca.revoke(issuing.certificate(), CRLReason.SUPERSEDED);
    assertThat(under(files(ca.crl(), issuing.crl())).authenticate(aliceAnd(expired)))
        .isRejectedFor(REVOKED);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 20_000})
  void revokedPathWinsOverAnAllowedUnknownOneWhicheverComesFirst(int days) {
    TestCa other = TestCa.root("CN=Other Root", clock).issue();
    TestCa cross = other.crossSign(issuing).validFor(Duration.ofDays(days)).issue();
    ca.revoke(issuing.certificate(), CRLReason.CA_COMPROMISE);
    PkiRealm.Builder realm = ca.realm("test").certificateAuthorities(other.chain());
    assertThat(
            under(files(ca.crl(), issuing.crl()).onUnknown(ALLOW), realm)
                .authenticate(aliceAnd(cross)))
        .isRejectedFor(REVOKED);
  }

  @Test
  void spentBudgetDoesNotOpenTheNextRealmToARevokedCa() {
    ca.revoke(issuing.certificate(), CRLReason.CA_COMPROMISE);
    List<X509Certificate> padding =
        IntStream.range(0, 101)
            .mapToObj(i -> TestCa.root("CN=Issuing CA", clock).issue().certificate())
            .toList();
    PkiRealm.Builder strict =
        ca.realm("strict").intermediates(padding).revocation(files(ca.crl()).build());
    assertThat(ca.authenticator(strict, ca.realm("lenient")).authenticate(alice.chain()))
        .isRejectedFor(REVOKED);
  }

  /**
   * Returns the client's chain, and intermediates that use up the budget on the way to no anchor.
   */
  private List<X509Certificate> padded() {
    TestCa maze = TestCa.root("CN=Maze", clock).issue();
    List<X509Certificate> chain = new ArrayList<>(List.of(alice.certificate()));
    chain.add(issuing.certificate());
    chain.add(maze.crossSign(issuing).validFor(DAY.multipliedBy(30_000)).issue().certificate());
    while (chain.size() < 16) {
      chain.add(TestCa.root("CN=Maze", clock).keyPair(maze.keyPair()).issue().certificate());
    }
    return chain;
  }

  private AuthenticationResult paddedUnder(PkiRealm.Builder first) {
    issuing.revoke(alice);
    first.revocation(files(ca.crl(), issuing.crl()).build());
    PkiRealm.Builder lenient =
        PkiRealm.builder("lenient").certificateAuthorities(List.of(issuing.certificate()));
    return ca.authenticator(first, lenient).authenticate(padded());
  }

  @Test
  void listedIssuerIsTriedBeforePadding() {
    assertThat(paddedUnder(ca.realm("strict").intermediates(List.of(issuing.certificate()))))
        .isRejectedFor(REVOKED);
  }

  @Test
  void paddingThatHidesAnAnchoredIssuerIsFinal() {
    assertThat(paddedUnder(ca.realm("strict")))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("limit of 100");
  }

  @ParameterizedTest
  @CsvSource({"true, true", "true, false", "false, true"})
  void paddingAboveAnAnchorIsFinalOnlyWhereRevocationIsChecked(
      boolean isChecked, boolean isPadded) {
    TestCertificate server = issuing.client("CN=server").extendedKeyUsage("serverAuth").issue();
    List<X509Certificate> chain = new ArrayList<>(List.of(server.certificate()));
    List<X509Certificate> maze = new ArrayList<>();
    TestCa below = ca;
    for (int rung = 0; rung < 5; rung++) {
      TestCa above = TestCa.root("CN=Rung " + rung, clock).issue();
      for (int copy = 0; copy < 3; copy++) {
        maze.add(above.crossSign(below).issue().certificate());
      }
      below = above;
    }
    List<X509Certificate> anchors = List.of(issuing.certificate());
    PkiRealm.Builder strict = PkiRealm.builder("strict").certificateAuthorities(anchors);
    if (isPadded) {
      chain.addAll(maze);
    } else {
      strict.intermediates(maze);
    }
    if (isChecked) {
      strict.revocation(closing(files(issuing.crl()).build()));
    }
    PkiRealm.Builder lenient =
        PkiRealm.builder("lenient").certificateAuthorities(anchors).extendedKeyUsage("serverAuth");

    AuthenticationResult result = ca.authenticator(strict, lenient).authenticate(chain);

    if (isChecked && isPadded) {
      assertThat(result).isRejectedFor(REVOCATION_UNKNOWN).hasMessageContaining("limit of 100");
    } else {
      assertThat(result).hasRealm("lenient");
    }
  }

  @ParameterizedTest
  @CsvSource({"0, REVOKED", "4, REVOCATION_UNKNOWN"})
  void paddingBelowAnAnchorDoesNotHideARevocationFoundAboveIt(int padding, Reason reason) {
    TestCertificate signer = ca.client("CN=Issuing CA").keyUsage("cRLSign").issue();
    TestCa last = issuing.intermediate("CN=Sub CA").issue();
    issuing.revoke(last.certificate(), CRLReason.CA_COMPROMISE);
    for (int i = 0; i < padding; i++) {
      last = last.intermediate("CN=Issuing CA").issue();
    }
    PkiRealm.Builder realm =
        PkiRealm.builder("both")
            .certificateAuthorities(issuing.chain())
            .intermediates(List.of(signer.certificate()));

    assertThat(
            under(
                    files(ca.crl(), issuing.crl().signedWith(signer.keyPair())).onUnknown(ALLOW),
                    realm)
                .authenticate(last.issue("CN=bob").chain()))
        .isRejectedFor(reason);
  }

  @Test
  void caRevokedUnderOneAnchorIsNotClearedByAnOlderCrlUnderTheNext() {
    TestCa root =
        TestCa.root("CN=Strict Root", clock)
            .extension(Der.NAME_CONSTRAINTS, true, Der.excluding(Der.dns("crl.example.com")))
            .issue();
    TestCa middle = root.intermediate("CN=Middle CA").issue();
    TestCa sub = middle.intermediate("CN=Sub CA").issue();
    TestCertificate signer =
        middle.client("CN=Middle CA").keyUsage("cRLSign").dnsName("crl.example.com").issue();
    CrlBuilder older = middle.crl().number(1);
    CrlBuilder newer =
        middle
            .crl()
            .number(2)
            .entry(sub.certificate().getSerialNumber(), CRLReason.CA_COMPROMISE)
            .signedWith(signer.keyPair());
    PkiRealm.Builder realm =
        PkiRealm.builder("both")
            .certificateAuthorities(middle.chain())
            .intermediates(List.of(signer.certificate()));

    assertThat(
            under(files(root.crl(), older, newer, sub.crl()), realm)
                .authenticate(sub.issue("CN=bob").chain()))
        .isRejectedFor(REVOKED);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void signerUnderAnotherAnchorOfTheSameCaRevokesButDoesNotClear(boolean isCrossSigned) {
    TestCa other = TestCa.root("CN=Other Root", clock).issue();
    X509Certificate cross = other.crossSign(issuing).issue().certificate();
    TestCertificate signer = ca.client("CN=Issuing CA").keyUsage("cRLSign").issue();
    Supplier<PkiRealm.Builder> realm =
        () ->
            ca.realm("test")
                .certificateAuthorities(
                    List.of(isCrossSigned ? other.certificate() : issuing.certificate()))
                .intermediates(List.of(signer.certificate(), issuing.certificate(), cross));
    List<X509Certificate> chain = List.of(alice.certificate());
    CrlBuilder older = issuing.crl().number(1);
    CrlBuilder newer = issuing.crl().number(2).signedWith(signer.keyPair());
    // With its certificate from the signer's root revoked, the CA is left with the other path.
    if (isCrossSigned) {
      ca.revoke(issuing.certificate(), CRLReason.SUPERSEDED);
      assertThat(under(files(ca.crl(), other.crl(), newer), realm.get()).authenticate(chain))
          .isRejected();
    }
    assertThat(under(files(ca.crl(), other.crl(), older, newer), realm.get()).authenticate(chain))
        .isAuthenticated();

    newer.entry(serialOf(alice), CRLReason.KEY_COMPROMISE);
    assertThat(under(files(ca.crl(), other.crl(), older, newer), realm.get()).authenticate(chain))
        .isRejectedFor(REVOKED);
  }

  @Test
  void crossCertificateBesideTheCasOwnDoesNotHideItsSigner() {
    TestCa other = TestCa.root("CN=Other Root", clock).issue();
    TestCertificate signer = ca.client("CN=Issuing CA").keyUsage("cRLSign").issue();
    CrlBuilder newer =
        issuing
            .crl()
            .number(2)
            .entry(serialOf(alice), CRLReason.KEY_COMPROMISE)
            .signedWith(signer.keyPair());
    PkiRealm.Builder realm =
        ca.realm("test")
            .certificateAuthorities(other.chain())
            .intermediates(List.of(signer.certificate()));
    TestCa triedFirst = other.crossSign(issuing).validFor(DAY.multipliedBy(30_000)).issue();

    assertThat(
            under(files(ca.crl(), other.crl(), issuing.crl().number(1), newer), realm)
                .authenticate(aliceAnd(triedFirst)))
        .isRejectedFor(REVOKED);
  }

  @Test
  void certificatesOfTheClientsOwnMakingGiveASiblingsSignerNoSay() {
    TestCa sibling = ca.intermediate("CN=Sibling CA").issue();
    TestCertificate signer = sibling.client("CN=Issuing CA").keyUsage("cRLSign").issue();
    TestCa lookAlike = TestCa.root("CN=Sibling CA", clock).issue();
    PkiRealm.Builder realm =
        ca.realm("test").intermediates(List.of(signer.certificate(), sibling.certificate()));

    assertThat(
            under(files(ca.crl(), sibling.crl(), issuing.crl().signedWith(signer.keyPair())), realm)
                .authenticate(aliceAnd(lookAlike, lookAlike.crossSign(issuing).issue())))
        .isRejectedFor(REVOCATION_UNKNOWN);
  }

  @Test
  void unrelatedAnchorCannotRevokeInACasName() {
    TestCa other = TestCa.root("CN=Other Root", clock).issue();
    TestCertificate signer = other.client("CN=Issuing CA").keyUsage("cRLSign").issue();
    CrlBuilder listing =
        issuing.crl().entry(serialOf(alice), CRLReason.KEY_COMPROMISE).signedWith(signer.keyPair());
    PkiRealm.Builder realm =
        ca.realm("test")
            .certificateAuthorities(other.chain())
            .intermediates(List.of(signer.certificate()));

    assertThat(
            under(files(ca.crl(), other.crl(), issuing.crl(), listing), realm)
                .authenticate(alice.chain()))
        .isAuthenticated();
  }

  @Test
  void meshOfAnchorsDoesNotMakeAnOrdinaryChainCountAsPadded() {
    List<TestCa> roots = new ArrayList<>(List.of(ca));
    IntStream.range(1, 4).forEach(i -> roots.add(TestCa.root("CN=Root " + i, clock).issue()));
    List<X509Certificate> mesh =
        roots.stream()
            .flatMap(
                one ->
                    roots.stream().map(other -> one == other ? one : one.crossSign(other).issue()))
            .map(TestCa::certificate)
            .toList();
    PkiAuthenticator authenticator =
        under(
            files(ca.crl()).onUnknown(ALLOW),
            PkiRealm.builder("mesh").certificateAuthorities(mesh));

    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();
    assertThat(authenticator.authenticate(issuing.client("CN=bob").expired().issue().chain()))
        .isRejectedFor(Reason.EXPIRED);
  }

  @Test
  void untrustedPaddingIsNotFinal() {
    assertThat(paddedUnder(TestCa.root("CN=Root CA", clock).issue().realm("other")))
        .hasRealm("lenient");
  }

  @Test
  @Tag("sockets")
  void lookAlikeChainIsNeitherFetchedForNorFinal() {
    TestResponder responder = closing(ca.startResponder());
    TestCa lookAlike = TestCa.root("CN=Root CA", clock).issue();
    TestCertificate bob =
        lookAlike
            .client("CN=bob")
            .ocspResponder(responder.ocspUrl())
            .crlDistributionPoint(responder.crlUrl())
            .issue();
    PkiRealm.Builder first = ca.realm("first").revocation(closing(fetching(OCSP, CRL).build()));
    assertThat(ca.authenticator(first, lookAlike.realm("second")).authenticate(bob.chain()))
        .hasRealm("second");
    assertThat(responder.requests()).isZero();
  }

  @Test
  @Tag("sockets")
  void addressesAreLeftAloneUnlessFetchingIsOn() {
    TestResponder responder = closing(issuing.startResponder());
    TestCertificate bob = issuing.client("CN=bob").crlDistributionPoint(responder.crlUrl()).issue();
    assertThat(under(files(ca.crl())).authenticate(bob.chain())).isRejectedFor(REVOCATION_UNKNOWN);
    ca.revoke(issuing.certificate(), CRLReason.CA_COMPROMISE);
    assertThat(under(files(ca.crl()).fetch(CRL)).authenticate(bob.chain())).isRejectedFor(REVOKED);
    assertThat(responder.requests()).isZero();
  }

  @Test
  void pinnedClientNeedsNoStatusButFallsToAKnownRevocation() {
    TestCertificate device = TestCertificate.selfSigned("CN=device", clock).issue();
    Supplier<PkiRealm.Builder> realm =
        () ->
            PkiRealm.builder("pins")
                .pinnedCertificates(List.of(device.certificate(), alice.certificate()))
                .intermediates(List.of(issuing.certificate()));
    PkiAuthenticator uninformed = under(files(ca.crl()), realm.get());
    assertThat(uninformed.authenticate(device.chain())).isAuthenticated();
    assertThat(uninformed.authenticate(alice.chain())).isAuthenticated();
    issuing.revoke(alice);
    assertThat(under(files(issuing.crl()), realm.get()).authenticate(alice.chain()))
        .isRejectedFor(REVOKED);
  }

  @Test
  void intermediateInTheAnchorBundleFallsToAKnownRevocation() {
    Supplier<PkiRealm.Builder> realm =
        () -> PkiRealm.builder("bundle").certificateAuthorities(issuing.chain());
    assertThat(under(files(issuing.crl()), realm.get()).authenticate(alice.chain()))
        .isAuthenticated();
    ca.revoke(issuing.certificate(), CRLReason.CA_COMPROMISE);
    assertThat(under(files(issuing.crl(), ca.crl()), realm.get()).authenticate(alice.chain()))
        .isRejectedFor(REVOKED);
  }
}
