package dev.certrealm.support;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiAuthenticator;
import dev.certrealm.PkiRealm;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.path.ClientChain;
import dev.certrealm.internal.path.ClientRequest;
import dev.certrealm.internal.path.KnownIssuers;
import dev.certrealm.internal.path.Trust;
import dev.certrealm.internal.path.TrustBuilder;
import dev.certrealm.internal.path.Verdict;
import dev.certrealm.internal.revocation.PathRevocationCheck;
import dev.certrealm.internal.signature.Verifier;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.testing.CrlBuilder;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestClock;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.x509.CRLDistPoint;
import org.bouncycastle.asn1.x509.DistributionPoint;
import org.bouncycastle.asn1.x509.DistributionPointName;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** A CA on a test clock, a folder for CRLs, and the closing of whatever a test starts. */
public abstract class RevocationFixture {
  public static final Instant NOW = Instant.parse("2030-06-01T12:00:00Z");
  public static final Duration HOUR = Duration.ofHours(1);
  public static final Duration DAY = Duration.ofDays(1);

  protected final TestClock clock = TestClock.at(NOW);
  protected final TestCa ca = TestCa.root("CN=Root CA", clock).issue();
  @TempDir protected Path folder;
  private final List<AutoCloseable> started = new ArrayList<>();
  private int files;

  @AfterEach
  void closeAll() throws Exception {
    for (AutoCloseable each : started) {
      each.close();
    }
  }

  protected <T extends AutoCloseable> T closing(T resource) {
    started.add(resource);
    return resource;
  }

  /** Starts a checker over these CRLs, each in a file of its own. */
  protected RevocationChecker.Builder files(CrlBuilder... crls) {
    return RevocationChecker.builder()
        .crls(
            Arrays.stream(crls)
                .map(crl -> crl.write(folder.resolve(++files + ".crl")))
                .toArray(Path[]::new));
  }

  /** Starts a checker whose timeout no busy machine runs into. */
  public static RevocationChecker.Builder fetching(RevocationChecker.Source... sources) {
    return RevocationChecker.builder().fetch(sources).timeout(Duration.ofMinutes(1));
  }

  protected PkiAuthenticator under(RevocationChecker.Builder checker) {
    return under(checker, ca.realm("test"));
  }

  protected PkiAuthenticator under(RevocationChecker.Builder checker, PkiRealm.Builder realm) {
    return ca.authenticator(realm.revocation(closing(checker.build())));
  }

  protected PkiAuthenticator under(RevocationChecker checker) {
    return ca.authenticator(ca.realm("test").revocation(closing(checker)));
  }

  /** Returns the verdict that a cache of answers would be given. */
  protected Verdict.Trusted verdict(RevocationChecker checker, TestCertificate client)
      throws FaultException {
    TrustBuilder trust = new TrustBuilder();
    trust.authorities().add(List.of(ca.certificate()));
    trust.revocation(PathRevocationCheck.OF.get().apply(checker));
    Trust built = trust.build(new Problems()).orElseThrow().get();
    return (Verdict.Trusted)
        built.validate(
            ClientChain.decode(
                ClientRequest.of(client.chain()), new KnownIssuers(), Verifier.FASTEST),
            clock.instant());
  }

  /** Returns the number by which a cache of answers learns that they may be out of date. */
  public static long versionOf(RevocationChecker checker) {
    return PathRevocationCheck.OF.get().apply(checker).version();
  }

  public static BigInteger serialOf(TestCertificate certificate) {
    return certificate.certificate().getSerialNumber();
  }

  public static byte[] der(ASN1Encodable value) {
    try {
      return value.toASN1Primitive().getEncoded(ASN1Encoding.DER);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static DistributionPointName pointNamed(String uri) {
    return new DistributionPointName(
        new GeneralNames(new GeneralName(GeneralName.uniformResourceIdentifier, uri)));
  }

  public static byte[] points(DistributionPoint... points) {
    return der(new CRLDistPoint(points));
  }

  public static CrlBuilder announcingDelta(CrlBuilder crl, String url) {
    byte[] where = points(new DistributionPoint(pointNamed(url), null, null));
    return crl.extension(Extension.freshestCRL.getId(), false, where);
  }

  /** Waits for work in the background. The limit only ends a test that has already failed. */
  public static void await(Supplier<Boolean> condition) throws InterruptedException {
    for (int i = 0; i < 6000 && !condition.get(); i++) {
      Thread.sleep(10);
    }
    assertThat(condition.get()).as("what the background should have brought about").isTrue();
  }
}
