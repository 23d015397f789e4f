package dev.certrealm.internal.path;

import static dev.certrealm.Chains.sent;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PathBuildingTest {
  private final TestClock clock = TestClock.create();
  private final TestCa root = TestCa.root("CN=Root", clock).issue();
  private final TestCa upper = root.intermediate("CN=Upper").issue();
  private final TestCa lower = upper.intermediate("CN=Lower").issue();
  private final TestCertificate alice = lower.issue("CN=alice");
  private final PkiAuthenticator authenticator = root.authenticator();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "lower upper",
        "upper lower",
        "root upper lower",
        "lower root upper",
        "lower lower upper upper lower",
        "stray upper stray lower",
        "namesake lower upper",
        "upper client lower"
      })
  void hintsInAnyOrderWithDuplicatesStraysOrTheRootGiveTheSamePath(String hints) {
    Map<String, X509Certificate> named =
        Map.of(
            "client", alice.certificate(),
            "lower", lower.certificate(),
            "upper", upper.certificate(),
            "root", root.certificate(),
            "stray", TestCa.create(clock).certificate(),
            "namesake", upper.intermediate("CN=Lower").issue().certificate());
    List<X509Certificate> chain =
        Stream.of(("client " + hints).split(" ", -1)).map(named::get).toList();

    assertThat(pathOf(authenticator.authenticate(chain)))
        .isEqualTo(sent(alice, lower, upper, root));
  }

  @Test
  void onlyTheFirstCertificateIsTheClients() {
    List<X509Certificate> chain = new ArrayList<>(alice.chain());
    chain.add(0, TestCertificate.selfSigned("CN=mallory", clock).issue().certificate());

    assertThat(authenticator.authenticate(chain))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER)
        .hasMessageContaining("'CN=mallory' is self-signed");
  }

  @Test
  void missingIntermediateIsNamedWithWhereToListIt() {
    assertThat(authenticator.authenticate(sent(alice, lower)))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER)
        .hasMessageContaining("'CN=Lower' was issued by 'CN=Upper'")
        .hasMessageContaining("intermediates");
  }

  @Test
  void hintsOfAnEarlierCallAreForgotten() {
    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();

    assertThat(authenticator.authenticate(sent(alice))).isRejectedFor(Reason.UNTRUSTED_ISSUER);
  }

  @Test
  void listedIntermediatesAndHintsMakeOnePath(@TempDir Path folder) {
    PkiRealm.Builder realm =
        root.realm("staff").intermediates(upper.writePem(folder.resolve("upper.pem")));

    assertThat(pathOf(root.authenticator(realm).authenticate(sent(alice, lower))))
        .isEqualTo(sent(alice, lower, upper, root));
  }

  @Test
  void rootIsNotTrustedForBeingSentOrListedAsAnIntermediate() {
    TestCa other = TestCa.create(clock);

    for (AuthenticationResult result :
        List.of(
            other.authenticator().authenticate(sent(alice, lower, upper, root)),
            other
                .authenticator(other.realm("staff").intermediates(lower.chain()))
                .authenticate(sent(alice)))) {
      assertThat(result)
          .isRejectedFor(Reason.UNTRUSTED_ISSUER)
          .hasMessageContaining("the root 'CN=Root'")
          .hasMessageContaining("certificate_authorities");
    }
  }

  @Test
  void crossSignedRootLeadsToTheOtherAnchor() {
    TestCa partner = TestCa.create(clock);
    TestCa bridge = partner.crossSign(root).issue();

    AuthenticationResult result =
        partner.authenticator().authenticate(sent(alice, root, lower, bridge, upper));

    assertThat(pathOf(result)).isEqualTo(sent(alice, lower, upper, bridge, partner));
  }

  @Test
  void expiredCrossCertificateDoesNotHideTheGoodPath() {
    TestCa old = TestCa.create(clock);
    TestCa lapsed = old.crossSign(lower).expired().issue();
    PkiRealm.Builder both = root.realm("staff").certificateAuthorities(old.chain());

    assertThat(pathOf(root.authenticator(both).authenticate(sent(alice, lapsed, lower, upper))))
        .isEqualTo(sent(alice, lower, upper, root));
  }

  @Test
  void searchBacksOutOfALikelierPathThatBreaksARule() {
    TestCa forServers =
        root.crossSign(lower)
            .extendedKeyUsage("serverAuth")
            .validFor(Duration.ofDays(20_000))
            .issue();
    assertThat(authenticator.authenticate(sent(alice, forServers))).isRejectedFor(Reason.KEY_USAGE);

    assertThat(pathOf(authenticator.authenticate(sent(alice, forServers, lower, upper))))
        .isEqualTo(sent(alice, lower, upper, root));
  }

  @Test
  void orderOfHintsDoesNotChooseBetweenTwoGoodPaths() {
    TestCa twin = upper.crossSign(lower).issue();

    assertThat(authenticator.authenticate(sent(alice, lower, twin, upper)))
        .isAuthenticated()
        .isEqualTo(authenticator.authenticate(sent(alice, upper, twin, lower)));
  }

  @Test
  void caWithANewKeyIsReachedThroughItsOldOne() {
    TestCa renewed = root.intermediate("CN=Root").issue();
    TestCertificate bob = renewed.issue("CN=bob");

    assertThat(pathOf(authenticator.authenticate(bob.chain()))).isEqualTo(sent(bob, renewed, root));
  }

  @Test
  void casThatSignEachOtherEndTheSearchUnlessOneLeadsOut() {
    TestCa a = TestCa.root("CN=A", clock).issue();
    TestCa b = TestCa.root("CN=B", clock).issue();
    TestCa aByB = b.crossSign(a).issue();
    TestCa bByA = a.crossSign(b).issue();
    TestCertificate bob = a.issue("CN=bob");

    assertThat(authenticator.authenticate(sent(bob, aByB, bByA)))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER);
    assertThat(authenticator.authenticate(sent(bob, aByB, bByA, root.crossSign(b).issue())))
        .isAuthenticatedAs("bob");
  }

  private static List<X509Certificate> pathOf(AuthenticationResult result) {
    assertThat(result).isAuthenticated();
    return ((Authenticated) result).chain();
  }
}
