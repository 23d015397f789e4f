package dev.certrealm.robustness;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Chains;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestClock;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.PublicKey;
import java.security.Security;
import java.security.SignatureSpi;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509CRL;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SignatureProviderTest {
  private final TestCa root = TestCa.create(TestClock.at(SettingsFolder.NOW));
  private final TestCa issuer = root.intermediate("CN=Staff CA").issue();
  private final List<X509Certificate> alice = issuer.issue("CN=alice").chain();

  @TempDir private Path folder;

  @Test
  void givenProviderChecksEachSignatureOnThePath() throws CertificateException {
    Recording provider = new Recording("SHA256withECDSA", true);

    assertThat(authenticator(provider, root.realm("staff")).authenticate(alice)).isAuthenticated();
    assertThat(provider.checked).containsAll(signedPartsOf(alice));
  }

  @Test
  void signatureThatTheGivenProviderRefusesGetsNoSecondOpinion() {
    assertThat(
            authenticator(new Recording("SHA256withECDSA", false), root.realm("staff"))
                .authenticate(alice))
        .isRejectedFor(Reason.BAD_SIGNATURE);
  }

  @Test
  void givenProviderChecksCrls() throws Exception {
    Recording provider = new Recording("SHA256withECDSA", true);
    Path crl = issuer.crl().write(folder.resolve("issuer.crl"));
    X509CRL decoded =
        (X509CRL)
            CertificateFactory.getInstance("X.509")
                .generateCRL(new ByteArrayInputStream(Files.readAllBytes(crl)));

    try (RevocationChecker checker = checkerOf(crl)) {
      assertThat(
              authenticator(provider, root.realm("staff").revocation(checker)).authenticate(alice))
          .isAuthenticated();
    }
    assertThat(provider.checked).contains(text(decoded.getTBSCertList()));
  }

  @Test
  void providerThatLacksTheAlgorithmFallsBackToOneThatStillChecks() throws Exception {
    Recording provider = new Recording("SHA256withRSA", false);

    try (RevocationChecker checker = checkerOf(issuer.crl().write(folder.resolve("issuer.crl")))) {
      PkiAuthenticator authenticator =
          authenticator(provider, root.realm("staff").revocation(checker));

      assertThat(authenticator.authenticate(alice)).isAuthenticated();
      assertThat(authenticator.authenticate(List.of(Chains.altered(alice.get(0)), alice.get(1))))
          .isRejectedFor(Reason.BAD_SIGNATURE);
    }
    assertThat(provider.checked).isEmpty();
  }

  @Test
  void neitherTheGivenProviderNorBouncyCastleIsRegistered() {
    Recording provider = new Recording("SHA256withECDSA", true);

    assertThat(authenticator(provider, root.realm("staff")).authenticate(alice)).isAuthenticated();
    assertThat(root.authenticator().authenticate(alice)).isAuthenticated();
    assertThat(Security.getProviders())
        .extracting(Provider::getName)
        .doesNotContain(provider.getName(), "BC");
  }

  private PkiAuthenticator authenticator(Provider provider, PkiRealm.Builder realm) {
    return PkiAuthenticator.builder()
        .clock(root.clock())
        .signatureProvider(provider)
        .realm(realm.build())
        .build();
  }

  private static RevocationChecker checkerOf(Path crl) {
    return RevocationChecker.builder().crls(crl).scope(RevocationChecker.Scope.LEAF).build();
  }

  private static List<String> signedPartsOf(List<X509Certificate> chain)
      throws CertificateException {
    return List.of(text(chain.get(0).getTBSCertificate()), text(chain.get(1).getTBSCertificate()));
  }

  private static String text(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }

  /** Has one algorithm, gives one verdict on every signature, and notes what it was shown. */
  private static final class Recording extends Provider {
    private static final long serialVersionUID = 1L;

    private final transient List<String> checked = new ArrayList<>();

    Recording(String algorithm, boolean verdict) {
      super("Recording", "1", "for tests");
      putService(
          new Service(this, "Signature", algorithm, Check.class.getName(), null, null) {
            @Override
            public Object newInstance(Object parameter) {
              return new Check(checked, verdict);
            }
          });
    }
  }

  @SuppressWarnings("deprecation") // Two of the abstract methods are deprecated.
  private static final class Check extends SignatureSpi {
    private final ByteArrayOutputStream data = new ByteArrayOutputStream();
    private final List<String> checked;
    private final boolean verdict;

    Check(List<String> checked, boolean verdict) {
      this.checked = checked;
      this.verdict = verdict;
    }

    @Override
    protected boolean engineVerify(byte[] signature) {
      checked.add(text(data.toByteArray()));
      return verdict;
    }

    @Override
    protected void engineInitVerify(PublicKey key) {
      data.reset();
    }

    @Override
    protected void engineUpdate(byte one) {
      data.write(one);
    }

    @Override
    protected void engineUpdate(byte[] bytes, int offset, int length) {
      data.write(bytes, offset, length);
    }

    @Override
    protected void engineInitSign(PrivateKey key) {
      throw new UnsupportedOperationException();
    }

    @Override
    protected byte[] engineSign() {
      throw new UnsupportedOperationException();
    }

    @Override
    protected void engineSetParameter(String name, Object value) {
      throw new UnsupportedOperationException();
    }

    @Override
    protected Object engineGetParameter(String name) {
      throw new UnsupportedOperationException();
    }
  }
}
