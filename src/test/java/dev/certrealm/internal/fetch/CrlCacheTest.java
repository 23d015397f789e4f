package dev.certrealm.internal.fetch;

import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.diagnostics.Reason.REVOKED;
import static dev.certrealm.revocation.RevocationChecker.Source.CRL;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.support.LogCapture;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.support.ScriptedServer;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.security.MessageDigest;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.DERBitString;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.DERUTCTime;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The folder that keeps CRLs across restarts. */
@Tag("sockets")
class CrlCacheTest extends RevocationFixture {
  private final ScriptedServer server = closing(new ScriptedServer());
  private final TestCertificate alice =
      ca.client("CN=alice").crlDistributionPoint(server.url()).issue();
  private final TestCertificate bob =
      ca.client("CN=bob").crlDistributionPoint(server.url()).issue();

  private PkiAuthenticator start() {
    return under(fetching(CRL).cacheDir(folder));
  }

  /** Runs once against the server, which is then down. */
  private Path cache(byte[] crl) throws IOException {
    server.serves(crl);
    start().authenticate(alice.chain());
    server.fails(503);
    try (Stream<Path> files = Files.list(folder)) {
      return files.max(Comparator.comparing(file -> file.toFile().lastModified())).orElseThrow();
    }
  }

  /** This spells out the stored format of the release, and must go on passing unchanged. */
  @Test
  void folderInTheDocumentedLayoutIsRead() throws Exception {
    ca.revoke(bob);
    byte[] crl = ca.crl().encode();
    MessageDigest name = MessageDigest.getInstance("SHA-256");
    name.update(server.url().getBytes(StandardCharsets.UTF_8));
    Path named =
        Files.write(
            folder.resolve(
                HexFormat.of().formatHex(name.digest(ca.certificate().getPublicKey().getEncoded()))
                    + ".crl"),
            crl);
    Files.write(
        folder.resolve(
            HexFormat.of().formatHex(name.digest(server.url().getBytes(StandardCharsets.UTF_8)))
                + ".crl"),
        crl);
    server.fails(503);

    for (PkiAuthenticator restarted :
        List.of(
            start(), under(RevocationChecker.builder().crlUrls(server.url()).cacheDir(folder)))) {
      assertThat(restarted.authenticate(alice.chain())).isAuthenticated();
      assertThat(restarted.authenticate(bob.chain())).isRejectedFor(REVOKED);
    }

    Files.delete(named);
    server.serves(crl);
    start().authenticate(alice.chain());
    assertThat(named).hasBinaryContent(crl);
  }

  @Test
  void serverIsHeardBeforeTheCacheAndTheCacheServesWhileItHangs() throws IOException {
    cache(ca.crl().encode());
    server.hangs();
    assertThat(
            under(fetching(CRL).cacheDir(folder).timeout(Duration.ofSeconds(1)))
                .authenticate(alice.chain()))
        .isAuthenticated();

    ca.revoke(alice);
    server.serves(ca.crl().encode());
    assertThat(start().authenticate(alice.chain())).isRejectedFor(REVOKED);
  }

  @Test
  void replayAfterARestartLiftsNoRevocation() throws IOException {
    byte[] older = ca.crl().encode();
    clock.advance(HOUR);
    ca.revoke(bob);
    cache(ca.crl().encode());
    server.serves(older);

    assertThat(start().authenticate(bob.chain())).isRejectedFor(REVOKED);
  }

  @Test
  void floodOfForeignCrlsDoesNotSpoilTheStoredRevocation() {
    byte[] older = ca.crl().encode();
    clock.advance(HOUR);
    ca.revoke(bob);

    assertRevokedAtEachStart(ca.crl().encode(), bundleOf(1000, foreignCrl(), new byte[0]), older);
  }

  @Test
  void revocationThatComesBehindForeignCrlsIsStored() {
    byte[] older = ca.crl().encode();
    clock.advance(HOUR);
    ca.revoke(bob);

    assertRevokedAtEachStart(bundleOf(999, foreignCrl(), ca.crl().encode()), older);
  }

  @Test
  void crlThatIsTooShortToLookLikeDerDoesNotSpoilTheStoredRevocation() throws IOException {
    byte[] older = ca.crl().encode();
    clock.advance(HOUR);
    ca.revoke(bob);
    byte[] newer = ca.crl().encode();
    ASN1Encodable algorithm = new DERSequence(X9ObjectIdentifiers.ecdsa_with_SHA256);
    ASN1Encodable[] signed = {algorithm, new X500Name("CN=x"), new DERUTCTime("200101000000Z")};
    ASN1Encodable[] tiny = {new DERSequence(signed), algorithm, new DERBitString(new byte[1])};
    ByteArrayOutputStream bundle = new ByteArrayOutputStream();
    List.of(older, new DERSequence(tiny).getEncoded(), newer).forEach(bundle::writeBytes);

    assertRevokedAtEachStart(newer, bundle.toByteArray(), older);
  }

  @Test
  void storedCrlOfAFormerSignerDoesNotSpoilTheStoredRevocation() throws IOException {
    ca.revoke(bob);
    byte[] crl = ca.crl().encode();
    Path file = cache(crl);
    Files.write(file, bundleOf(1, ca.crl().signedWith(TestCa.create().keyPair()).encode(), crl));

    try (LogCapture log = LogCapture.start()) {
      assertThat(start().authenticate(bob.chain())).isRejectedFor(REVOKED);
      assertThat(log.text()).contains("one of the CRLs of", file.toString());
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void storedRevocationCountsOnceAClientShowsItsSigner(boolean replays) {
    TestCa issuer = ca.intermediate("CN=Issuer").issue();
    TestCa signer = ca.intermediate("CN=Issuer").issue();
    TestCertificate carol = issuer.client("CN=carol").crlDistributionPoint(server.url()).issue();
    TestCertificate dave = issuer.client("CN=dave").crlDistributionPoint(server.url()).issue();
    List<X509Certificate> withSigner =
        List.of(dave.certificate(), issuer.certificate(), signer.certificate());
    RevocationChecker.Builder storing =
        fetching(CRL).scope(RevocationChecker.Scope.LEAF).cacheDir(folder);
    byte[] older = issuer.crl().encode();
    server.serves(older);
    PkiAuthenticator first = under(storing);
    assertThat(first.authenticate(withSigner)).isAuthenticated();
    clock.advance(HOUR.multipliedBy(3));
    issuer.revoke(dave);
    server.serves(issuer.crl().signedWith(signer.keyPair()).encode());
    assertThat(first.authenticate(withSigner)).isRejectedFor(REVOKED);
    if (replays) {
      server.serves(older);
    } else {
      server.fails(503);
    }

    PkiAuthenticator restarted = under(storing);

    assertThat(restarted.authenticate(carol.chain())).isAuthenticated();
    assertThat(restarted.authenticate(withSigner)).isRejectedFor(REVOKED);
  }

  @Test
  void forgedCrlIsDroppedFromTheFileOnceItIsStale() throws IOException {
    Path file = cache(ca.crl().encode());
    Files.write(file, ca.crl().validFor(HOUR).signedWith(TestCa.create().keyPair()).encode());
    clock.advance(DAY);
    byte[] crl = ca.crl().encode();
    server.serves(crl);

    assertThat(start().authenticate(alice.chain())).isAuthenticated();
    assertThat(file).hasBinaryContent(crl);
  }

  private byte[] foreignCrl() {
    return TestCa.root("CN=Foreign CA", clock).issue().crl().encode();
  }

  private static byte[] bundleOf(int copies, byte[] crl, byte[] last) {
    ByteArrayOutputStream bundle = new ByteArrayOutputStream();
    Collections.nCopies(copies, crl).forEach(bundle::writeBytes);
    bundle.writeBytes(last);
    return bundle.toByteArray();
  }

  private void assertRevokedAtEachStart(byte[]... downloads) {
    for (byte[] download : downloads) {
      server.serves(download);
      try (RevocationChecker checker =
          RevocationChecker.builder().crlUrls(server.url()).cacheDir(folder).build()) {
        assertThat(
                ca.authenticator(ca.realm("staff").revocation(checker)).authenticate(bob.chain()))
            .isRejectedFor(REVOKED);
      }
    }
  }

  @Test
  void staleCachedCrlClearsNobody() throws IOException {
    cache(ca.crl().validFor(HOUR).encode());
    clock.advance(DAY);

    assertThat(start().authenticate(alice.chain())).isRejectedFor(REVOCATION_UNKNOWN);
  }

  @Test
  void damagedOrForgedFileIsLoggedAndTheNextDownloadIsStored() throws IOException {
    byte[] good = ca.crl().encode();
    Path file = cache(good);

    for (byte[] bad :
        List.of(
            new byte[0],
            Arrays.copyOf(good, good.length - 1),
            ca.crl().signedWith(TestCa.create().keyPair()).encode())) {
      Files.write(file, bad);
      server.fails(503);
      try (LogCapture log = LogCapture.start()) {
        assertThat(start().authenticate(alice.chain())).isRejectedFor(REVOCATION_UNKNOWN);
        assertThat(log.text()).contains("revocation.cache_dir", file.toString());
      }
      server.serves(good);
      assertThat(start().authenticate(alice.chain())).isAuthenticated();
      assertThat(Files.readAllBytes(file)).startsWith(good);
      server.fails(503);
      assertThat(start().authenticate(alice.chain())).isAuthenticated();
    }
  }

  @Test
  void folderThatCannotBeWrittenStopsNoLogIn() throws IOException {
    Path blocked = Files.createFile(folder.resolve("file")).resolve("cache");
    server.serves(ca.crl().encode());

    try (LogCapture log = LogCapture.start()) {
      assertThat(under(fetching(CRL).cacheDir(blocked)).authenticate(alice.chain()))
          .isAuthenticated();
      assertThat(log.text()).contains("Cannot write", "revocation.cache_dir");
    }
  }

  @Test
  void oldestOfItsOwnFilesMakeRoom() throws IOException {
    Path foreign =
        Files.setLastModifiedTime(
            Files.createFile(folder.resolve("notes.crl")), FileTime.fromMillis(0));
    for (int i = 1; i <= 1000; i++) {
      Files.setLastModifiedTime(
          Files.createFile(folder.resolve("%064x.crl".formatted(i))),
          FileTime.fromMillis(i * 1000L));
    }

    assertThat(cache(ca.crl().encode())).isNotEmptyFile();

    assertThat(folder.resolve("%064x.crl".formatted(1))).doesNotExist();
    assertThat(folder.resolve("%064x.crl".formatted(2))).exists();
    assertThat(foreign).exists();
  }
}
