package dev.certrealm.internal.signature;

import static dev.certrealm.Chains.altered;
import static dev.certrealm.Chains.sent;
import static dev.certrealm.testing.PkiAssertions.assertThat;

import dev.certrealm.Der;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.spec.X509EncodedKeySpec;
import java.util.List;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A DSA key with no parameters takes those of the CA above it (RFC 3279, 2.3.2). */
class InheritedParametersTest {
  private final TestClock clock = TestClock.create();
  private final TestCa root;
  private final TestCa heir;
  private final TestCertificate alice;

  InheritedParametersTest() throws GeneralSecurityException {
    root = TestCa.root("CN=Root", clock).keyPair(dsa(2048)).issue();
    heir = root.intermediate("CN=Heir").keyPair(withoutParameters(dsa(2048))).issue();
    alice = heir.issue("CN=alice");
  }

  @Test
  void trueSignaturePassesAndNoOther() throws GeneralSecurityException {
    PkiAuthenticator authenticator = root.authenticator(legacy(root));
    TestCa impostor = root.intermediate("CN=Heir").keyPair(dsa(2048)).issue();

    assertThat(authenticator.authenticate(alice.chain())).isAuthenticatedAs("alice");
    assertThat(
            authenticator.authenticate(List.of(altered(alice.certificate()), heir.certificate())))
        .isRejectedFor(Reason.BAD_SIGNATURE)
        .hasMessageContaining("its issuer 'CN=Heir'");
    assertThat(authenticator.authenticate(sent(impostor.issue("CN=mallory"), heir)))
        .isRejectedFor(Reason.BAD_SIGNATURE);
  }

  @Test
  void parametersPassDownSeveralLevelsAndEachSignatureIsChecked() throws GeneralSecurityException {
    TestCa lower = heir.intermediate("CN=Lower").keyPair(withoutParameters(dsa(2048))).issue();
    TestCertificate bob = lower.issue("CN=bob");
    PkiAuthenticator authenticator = root.authenticator(legacy(root));

    assertThat(authenticator.authenticate(bob.chain())).isAuthenticated();
    assertThat(
            authenticator.authenticate(
                List.of(bob.certificate(), altered(lower.certificate()), heir.certificate())))
        .isRejectedFor(Reason.BAD_SIGNATURE);
  }

  @Test
  void signatureThatHeldUnderOneCasParametersDoesNotHoldUnderAnothers()
      throws GeneralSecurityException {
    TestCa other = TestCa.root("CN=Other", clock).keyPair(dsa(1024)).issue();
    PkiAuthenticator authenticator =
        root.authenticator(legacy(root).certificateAuthorities(other.chain()));

    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();
    assertThat(authenticator.authenticate(sent(alice, other.crossSign(heir).issue())))
        .isRejectedFor(Reason.BAD_SIGNATURE);
  }

  @Test
  void keyWithNothingToInheritSignsNothing() {
    TestCa other = TestCa.create(clock);
    PkiRealm.Builder asAnchor =
        PkiRealm.builder("heir")
            .certificateAuthorities(List.of(heir.certificate()))
            .allowLegacyAlgorithms(true);

    assertThat(
            other
                .authenticator(legacy(other))
                .authenticate(sent(alice, other.crossSign(heir).issue())))
        .isRejectedFor(Reason.BAD_SIGNATURE)
        .hasMessageContaining("none to inherit");
    assertThat(root.authenticator(asAnchor).authenticate(sent(alice)))
        .isRejectedFor(Reason.BAD_SIGNATURE);
  }

  @Test
  void crlIsCheckedWithTheInheritedParameters(@TempDir Path folder)
      throws GeneralSecurityException {
    Path sound = heir.crl().write(folder.resolve("sound.crl"));
    Path forged = heir.crl().signedWith(dsa(2048)).write(folder.resolve("forged.crl"));

    try (RevocationChecker trueOne = checkerOf(sound);
        RevocationChecker falseOne = checkerOf(forged)) {
      assertThat(root.authenticator(legacy(root).revocation(trueOne)).authenticate(alice.chain()))
          .isAuthenticated();
      assertThat(root.authenticator(legacy(root).revocation(falseOne)).authenticate(alice.chain()))
          .isRejectedFor(Reason.REVOCATION_UNKNOWN);
    }
  }

  private static RevocationChecker checkerOf(Path crl) {
    return RevocationChecker.builder().crls(crl).scope(RevocationChecker.Scope.LEAF).build();
  }

  private static PkiRealm.Builder legacy(TestCa ca) {
    return ca.realm("old").allowLegacyAlgorithms(true);
  }

  /** The JDK gives all keys of one size the same parameters. */
  private static KeyPair dsa(int bits) throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("DSA");
    generator.initialize(bits);
    return generator.generateKeyPair();
  }

  private static KeyPair withoutParameters(KeyPair keys) throws GeneralSecurityException {
    SubjectPublicKeyInfo whole = SubjectPublicKeyInfo.getInstance(keys.getPublic().getEncoded());
    SubjectPublicKeyInfo bare =
        new SubjectPublicKeyInfo(
            new AlgorithmIdentifier(whole.getAlgorithm().getAlgorithm()),
            whole.getPublicKeyData().getBytes());
    return new KeyPair(
        KeyFactory.getInstance("DSA").generatePublic(new X509EncodedKeySpec(Der.of(bare))),
        keys.getPrivate());
  }
}
