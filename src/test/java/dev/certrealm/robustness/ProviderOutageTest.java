package dev.certrealm.robustness;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.support.ScriptedServer;
import dev.certrealm.support.SettingsFolder;
import dev.certrealm.support.UnreliableProvider;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import dev.certrealm.testing.TestResponder;
import java.io.ByteArrayInputStream;
import java.nio.file.Path;
import java.security.Provider;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.RSASSAPSSparams;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProviderOutageTest {
  private static final String OUTAGE = "the provider that checks signatures failed";

  private final TestClock clock = TestClock.at(SettingsFolder.NOW);
  private final TestCa ca = TestCa.create(clock);

  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void revokedClientIsNotHandedToARealmThatPinsIt(boolean padsItsChain) {
    TestCa root = TestCa.root("CN=RSA Root", clock).keyType(KeyType.RSA_2048).issue();
    TestCa issuer = root.intermediate("CN=Staff CA").keyType(KeyType.EC_P256).issue();
    TestCertificate bob = issuer.issue("CN=bob");
    issuer.revoke(bob);
    List<X509Certificate> chain = new ArrayList<>(bob.chain());
    if (padsItsChain) {
      chain.addAll(ladderAbove(issuer));
    }
    UnreliableProvider provider = new UnreliableProvider(algorithm -> algorithm.endsWith("RSA"));
    try (RevocationChecker checker = crlOf(issuer).build()) {
      PkiAuthenticator authenticator =
          checkedBy(
              provider,
              root.realm("staff").revocation(checker),
              PkiRealm.builder("pins").pinnedCertificates(List.of(bob.certificate())));
      assertThat(authenticator.authenticate(chain))
          .isRejectedFor(Reason.REVOCATION_UNKNOWN)
          .hasMessageContaining(OUTAGE);
      assertThat(checkedBy(provider, root.realm("staff").revocation(checker)).authenticate(chain))
          .isRejectedFor(Reason.REVOCATION_UNKNOWN);

      provider.recover();

      assertThat(authenticator.authenticate(bob.chain())).isRejectedFor(Reason.REVOKED);
    }
  }

  /** Returns cross-certificates that any client can make, with more paths than a search may try. */
  private List<X509Certificate> ladderAbove(TestCa issuer) {
    List<X509Certificate> ladder = new ArrayList<>();
    TestCa below = issuer;
    for (int rung = 0; rung < 4; rung++) {
      TestCa above = TestCa.root("CN=Rung " + rung, clock).issue();
      for (int copy = 0; copy < 3; copy++) {
        ladder.add(above.crossSign(below).issue().certificate());
      }
      below = above;
    }
    return ladder;
  }

  @Test
  void crlClearsAClientOnceItsSignatureCanBeChecked() {
    TestCertificate alice = ca.issue("CN=alice");
    try (RevocationChecker checker = crlOf(ca).build()) {
      PkiAuthenticator authenticator =
          checkedBy(failingAt(2), ca.realm("staff").revocation(checker));

      assertThat(authenticator.authenticate(alice.chain()))
          .isRejectedFor(Reason.REVOCATION_UNKNOWN)
          .hasMessageContaining(OUTAGE);
      assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();
    }
  }

  @ParameterizedTest
  @EnumSource(RevocationChecker.OnUnknown.class)
  void olderCrlDoesNotClearAClientWhileTheNewerCannotBeChecked(RevocationChecker.OnUnknown choice) {
    TestCertificate bob = ca.issue("CN=bob");
    Path older = ca.crl().write(folder.resolve("a.crl"));
    ca.revoke(bob);
    clock.advance(Duration.ofSeconds(5));
    Path newer = ca.crl().write(folder.resolve("b.crl"));
    for (int failing = 2; failing <= 3; failing++) {
      try (RevocationChecker checker = ofClients().crls(older, newer).onUnknown(choice).build()) {
        PkiAuthenticator authenticator =
            checkedBy(failingAt(failing), ca.realm("staff").revocation(checker));

        assertThat(authenticator.authenticate(bob.chain()))
            .isRejectedFor(Reason.REVOCATION_UNKNOWN);
        assertThat(authenticator.authenticate(bob.chain())).isRejectedFor(Reason.REVOKED);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4})
  @Tag("sockets")
  void storedRevocationOutlastsAnOutageAtARestart(int lastToFail) {
    try (ScriptedServer server = new ScriptedServer()) {
      TestCertificate bob = ca.client("CN=bob").crlDistributionPoint(server.url()).issue();
      byte[] older = ca.crl().encode();
      ca.revoke(bob);
      clock.advance(Duration.ofSeconds(5));
      server.serves(ca.crl().validFor(Duration.ofHours(1)).encode());
      RevocationChecker.Builder storing =
          ofClients().fetch(RevocationChecker.Source.CRL).cacheDir(folder);
      try (RevocationChecker checker = storing.build()) {
        assertThat(
                ca.authenticator(ca.realm("staff").revocation(checker)).authenticate(bob.chain()))
            .isRejectedFor(Reason.REVOKED);
      }
      server.serves(older);

      try (RevocationChecker checker = storing.build()) {
        AtomicInteger checks = new AtomicInteger();
        Provider provider =
            new UnreliableProvider(
                algorithm -> checks.incrementAndGet() > 1 && checks.get() <= lastToFail);
        PkiAuthenticator authenticator = checkedBy(provider, ca.realm("staff").revocation(checker));

        for (int i = 0; i < lastToFail; i++) {
          assertThat(authenticator.authenticate(bob.chain())).isRejected();
          clock.advance(Duration.ofMinutes(1));
        }
        assertThat(authenticator.authenticate(bob.chain())).isRejectedFor(Reason.REVOKED);
        // The stored CRL is stale by then, and the older one is not.
        clock.advance(Duration.ofHours(3));
        assertThat(authenticator.authenticate(bob.chain())).isRejectedFor(Reason.REVOKED);
      }
      try (RevocationChecker checker = storing.build()) {
        assertThat(
                ca.authenticator(ca.realm("staff").revocation(checker)).authenticate(bob.chain()))
            .isRejectedFor(Reason.REVOKED);
      }
    }
  }

  @Test
  @Tag("sockets")
  void storedFileThatTheProviderAlwaysFailsOnStopsNoLogIn() {
    try (ScriptedServer server = new ScriptedServer()) {
      TestCertificate alice = ca.client("CN=alice").crlDistributionPoint(server.url()).issue();
      RevocationChecker.Builder storing =
          ofClients().fetch(RevocationChecker.Source.CRL).cacheDir(folder);
      server.serves(ca.crl().signatureAlgorithm("SHA512withECDSA").encode());
      try (RevocationChecker checker = storing.build()) {
        ca.authenticator(ca.realm("staff").revocation(checker)).authenticate(alice.chain());
      }
      assertThat(folder).isNotEmptyDirectory();
      server.serves(ca.crl().encode());

      try (RevocationChecker checker = storing.build()) {
        Provider provider = new UnreliableProvider(algorithm -> algorithm.startsWith("SHA512"));

        assertThat(
                checkedBy(provider, ca.realm("staff").revocation(checker))
                    .authenticate(alice.chain()))
            .isAuthenticated();
      }
    }
  }

  @Test
  void clientCannotFeignAnOutageWithPssOverMd5() throws Exception {
    TestCa root = TestCa.root("CN=RSA Root", clock).keyType(KeyType.RSA_2048).issue();
    AlgorithmIdentifier pss =
        new AlgorithmIdentifier(
            PKCSObjectIdentifiers.id_RSASSA_PSS,
            new RSASSAPSSparams(
                new AlgorithmIdentifier(PKCSObjectIdentifiers.md5, DERNull.INSTANCE),
                RSASSAPSSparams.DEFAULT_MASK_GEN_FUNCTION,
                RSASSAPSSparams.DEFAULT_SALT_LENGTH,
                RSASSAPSSparams.DEFAULT_TRAILER_FIELD));
    ASN1Encodable[] parts =
        ASN1Sequence.getInstance(root.issue("CN=eve").certificate().getEncoded()).toArray();
    ASN1Encodable[] signed = ASN1Sequence.getInstance(parts[0]).toArray();
    signed[2] = pss;
    byte[] der =
        new DERSequence(new ASN1Encodable[] {new DERSequence(signed), pss, parts[2]}).getEncoded();
    X509Certificate eve =
        (X509Certificate)
            CertificateFactory.getInstance("X.509")
                .generateCertificate(new ByteArrayInputStream(der));

    try (RevocationChecker checker = crlOf(root).build()) {
      assertThat(
              root.authenticator(root.realm("staff").revocation(checker))
                  .authenticate(List.of(eve)))
          .isRejectedFor(Reason.WEAK_ALGORITHM);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 6})
  @Tag("sockets")
  void revokedResponderClearsNobodyWhicheverCheckFails(int failing) {
    try (TestResponder responder = ca.startResponder();
        RevocationChecker checker =
            ofClients()
                .fetch(RevocationChecker.Source.OCSP, RevocationChecker.Source.CRL)
                .build()) {
      TestCertificate delegate =
          ca.client("CN=responder")
              .extendedKeyUsage("1.3.6.1.5.5.7.3.9")
              .crlDistributionPoint(responder.crlUrl())
              .issue();
      responder.signedBy(delegate);
      ca.revoke(delegate);
      TestCertificate alice = ca.client("CN=alice").ocspResponder(responder.ocspUrl()).issue();

      assertThat(
              checkedBy(failingAt(failing), ca.realm("staff").revocation(checker))
                  .authenticate(alice.chain()))
          .isRejectedFor(Reason.REVOCATION_UNKNOWN);
    }
  }

  /** The first signature is the client's own. */
  private static UnreliableProvider failingAt(int signature) {
    AtomicInteger signatures = new AtomicInteger();
    return new UnreliableProvider(algorithm -> signatures.incrementAndGet() == signature);
  }

  private static RevocationChecker.Builder ofClients() {
    return RevocationChecker.builder().scope(RevocationChecker.Scope.LEAF);
  }

  private RevocationChecker.Builder crlOf(TestCa issuer) {
    return ofClients().crls(issuer.crl().write(folder.resolve("issuer.crl")));
  }

  private PkiAuthenticator checkedBy(Provider provider, PkiRealm.Builder... realms) {
    PkiAuthenticator.Builder builder =
        PkiAuthenticator.builder().clock(clock).signatureProvider(provider);
    List.of(realms).forEach(realm -> builder.realm(realm.build()));
    return builder.build();
  }
}
