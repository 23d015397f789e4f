package dev.certrealm;

import static dev.certrealm.support.Failures.onlyProblemOf;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import dev.certrealm.tls.TlsCertificate;
import dev.certrealm.tls.TlsConfig;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Stores and role files that the application holds, with no file. */
class GivenInCodeTest {
  private static final String RULES =
      "{\"enabled\": true, \"roles\": [\"staff\"], \"rules\": {\"all\": []}}";

  private final TestCa ca = TestCa.create(TestClock.create());
  private final TestCertificate zoe = ca.issue("CN=Zoë");

  @Test
  void realmTrustsWhatTheStoreHeldAtTheCall() throws Exception {
    TestCa later = TestCa.root("CN=Later", ca.clock()).issue();
    KeyStore store = emptyStore();
    store.setCertificateEntry("ca", ca.certificate());
    PkiRealm.Builder realm = PkiRealm.builder("staff").truststore(store);
    store.setCertificateEntry("later", later.certificate());
    PkiAuthenticator authenticator = ca.authenticator(realm);

    assertThat(authenticator.authenticate(zoe.chain())).isAuthenticatedAs("Zoë");
    assertThat(authenticator.authenticate(later.issue("CN=eve").chain()))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER);
  }

  @Test
  void casInAKeysChainAreNoAnchors() throws Exception {
    KeyStore store = emptyStore();
    store.setKeyEntry(
        "own",
        zoe.keyPair().getPrivate(),
        "changeit".toCharArray(),
        new X509Certificate[] {zoe.certificate(), ca.certificate()});
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PkiRealm.builder("staff").truststore(store))
        .withMessageContaining("holds no trusted certificate");

    store.setCertificateEntry("other", TestCa.root("CN=Other", ca.clock()).issue().certificate());
    PkiAuthenticator authenticator = ca.authenticator(PkiRealm.builder("staff").truststore(store));
    assertThat(authenticator.authenticate(ca.issue("CN=eve").chain()))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER);
  }

  @Test
  void storeThatIsNotLoadedIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> TlsConfig.builder("http").truststore(KeyStore.getInstance("JKS")))
        .withMessageContaining("not loaded");
  }

  @Test
  void tlsContextTrustsTheStoreAlone() throws Exception {
    KeyStore store = emptyStore();
    store.setCertificateEntry("ca", ca.certificate());
    TlsConfig.Builder builder = TlsConfig.builder("client").clock(ca.clock()).truststore(store);
    TlsConfig tls = builder.build();

    assertThat(tls.isTrustExplicit()).isTrue();
    assertThat(tls.certificates())
        .extracting(TlsCertificate::certificate)
        .containsExactly(ca.certificate());
    assertThat(
            onlyProblemOf(builder.certificateAuthorities(List.of(ca.certificate()))::build)
                .message())
        .contains("cannot be set together");
  }

  @Test
  void roleFilesComeAsText() {
    PkiRealm.Builder realm =
        ca.realm("staff").roleMapping("\ufeffadmin: [CN=Zoë]").roleRules(RULES);
    PkiAuthenticator authenticator = ca.authenticator(realm);

    assertThat(authenticator.reload()).isEmpty();
    assertThat(authenticator.authenticate(zoe.chain())).hasExactlyRoles("admin", "staff");
  }

  @Test
  void roleFilesComeAsStreamsInAnyEncodingAndAreReadAtOnce() {
    ByteArrayInputStream yaml = new ByteArrayInputStream("admin: [CN=Zoë]".getBytes(UTF_16));
    PkiRealm.Builder realm =
        ca.realm("staff")
            .roleMapping(yaml)
            .roleRules(new ByteArrayInputStream(RULES.getBytes(UTF_8)));

    assertThat(yaml.available()).isZero();
    assertThat(ca.authenticator(realm).authenticate(zoe.chain())).hasExactlyRoles("admin", "staff");
  }

  @Test
  void badTextOrAClosedStreamStopsTheBuild() throws IOException {
    InputStream closed = InputStream.nullInputStream();
    closed.close();

    assertThat(onlyProblemOf(ca.realm("a").roleMapping("admin: [alice]")::build).message())
        .contains("the role mapping given in code", "'alice' is not a DN");
    assertThat(onlyProblemOf(ca.realm("a").roleRules(closed)::build).message())
        .contains("the role rules given in code");
  }

  private static KeyStore emptyStore() throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    return store;
  }
}
