package dev.certrealm.fuzz;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.Rejected;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.testing.TestCertificate;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.CRLReason;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import org.bouncycastle.asn1.x509.DistributionPointName;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.IssuingDistributionPoint;

/** Files of CRLs in DER and PEM, loaded and then asked about a client. Nothing is fetched. */
final class CrlsTarget {
  private static final String POINT = "ldap:///cn=staff";

  private final Pki pki;
  private final TestCertificate client;
  private final Path rootCrl;

  CrlsTarget(Pki pki) throws GeneralSecurityException {
    this.pki = pki;
    this.client = Pki.client(pki.issuer).crlDistributionPoint(POINT).issue();
    this.rootCrl = pki.root.crl().write(pki.folder.resolve("root.crl"));
  }

  List<Entry> entries() throws IOException {
    BigInteger own = client.certificate().getSerialNumber();
    byte[] others =
        pki.issuer
            .crl()
            .number(1)
            .entry(BigInteger.TEN, CRLReason.KEY_COMPROMISE)
            .entry(BigInteger.ONE.shiftLeft(150), CRLReason.UNSPECIFIED)
            .encode();
    byte[] hold = pki.issuer.crl().number(2).entry(own, CRLReason.CERTIFICATE_HOLD).encode();
    byte[] release =
        pki.issuer.crl().number(3).deltaOf(2).entry(own, CRLReason.REMOVE_FROM_CRL).encode();
    DistributionPointName point =
        new DistributionPointName(
            new GeneralNames(new GeneralName(GeneralName.uniformResourceIdentifier, POINT)));
    byte[] scoped =
        pki.issuer
            .crl()
            .validity(pki.clock.instant(), Instant.parse("2051-01-01T00:00:00Z"))
            .extension(
                Extension.issuingDistributionPoint.getId(),
                true,
                new IssuingDistributionPoint(point, true, false, null, true, false).getEncoded())
            .entry(own, CRLReason.SUPERSEDED)
            .encode();
    return List.of(
        Entry.of(
            this::givesStatus,
            others,
            hold,
            Pki.join(hold, release),
            scoped,
            Base64.getEncoder().encode(others),
            Pki.join(Pki.pem("X509 CRL", others), Pki.pem("X509 CRL", hold))));
  }

  private boolean givesStatus(byte[] input) throws Exception {
    Path file = pki.write("fuzzed.crl", input);
    return Outcomes.loads(
        () -> {
          try (RevocationChecker checker =
              RevocationChecker.builder().crls(rootCrl, file).build()) {
            AuthenticationResult result =
                pki.authenticator(pki.root.realm("staff").revocation(checker))
                    .build()
                    .authenticate(client.chain());
            return Outcomes.isAccepted(result) || ((Rejected) result).reason() == Reason.REVOKED;
          }
        });
  }
}
