package dev.certrealm.fuzz;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.ocsp.OcspAnswer;
import dev.certrealm.internal.ocsp.OcspQuery;
import dev.certrealm.internal.signature.SignatureRules;
import dev.certrealm.internal.signature.Verifier;
import dev.certrealm.internal.status.BadDataException;
import dev.certrealm.internal.status.Target;
import dev.certrealm.testing.TestCertificate;
import java.io.IOException;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.time.Duration;
import java.util.Date;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.CRLReason;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateHolder;
import org.bouncycastle.cert.ocsp.BasicOCSPRespBuilder;
import org.bouncycastle.cert.ocsp.CertificateID;
import org.bouncycastle.cert.ocsp.CertificateStatus;
import org.bouncycastle.cert.ocsp.OCSPException;
import org.bouncycastle.cert.ocsp.OCSPResp;
import org.bouncycastle.cert.ocsp.OCSPRespBuilder;
import org.bouncycastle.cert.ocsp.RespID;
import org.bouncycastle.cert.ocsp.RevokedStatus;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.operator.jcajce.JcaDigestCalculatorProviderBuilder;

/** A responder's answers, from the CA and from a delegate. No socket is opened. */
final class OcspTarget {
  private final Pki pki;
  private final TestCertificate client;
  private final OcspQuery query;

  OcspTarget(Pki pki) throws GeneralSecurityException, FaultException {
    this.pki = pki;
    this.client = Pki.client(pki.issuer).issue();
    Target target =
        new Target(
            List.of(
                ParsedCertificate.of(client.certificate()),
                ParsedCertificate.of(pki.issuer.certificate())));
    this.query =
        new OcspQuery(
            URI.create("http://ocsp.example.com/"),
            target,
            new SignatureRules(false, false, new Verifier(new AnySignature())),
            List.of(),
            new AtomicBoolean(true));
  }

  List<Entry> entries() throws Exception {
    TestCertificate delegate = Pki.client(pki.issuer).extendedKeyUsage("OCSPSigning").issue();
    PrivateKey ca = pki.issuer.keyPair().getPrivate();
    Date now = Date.from(pki.clock.instant());
    return List.of(
        Entry.of(
            this::givesStatus,
            answer(CertificateStatus.GOOD, ca),
            answer(new RevokedStatus(now, CRLReason.certificateHold), ca),
            answer(
                CertificateStatus.GOOD,
                delegate.keyPair().getPrivate(),
                new JcaX509CertificateHolder(delegate.certificate()))));
  }

  private byte[] answer(CertificateStatus status, PrivateKey key, X509CertificateHolder... shown)
      throws GeneralSecurityException, IOException, OCSPException, OperatorCreationException {
    Date now = Date.from(pki.clock.instant());
    CertificateID subject =
        new CertificateID(
            new JcaDigestCalculatorProviderBuilder().build().get(CertificateID.HASH_SHA1),
            new JcaX509CertificateHolder(pki.issuer.certificate()),
            client.certificate().getSerialNumber());
    BasicOCSPRespBuilder answer =
        new BasicOCSPRespBuilder(new RespID(new X500Name("CN=responder")))
            .addResponse(
                subject, status, now, Date.from(pki.clock.instant().plus(Duration.ofHours(1))));
    JcaContentSignerBuilder signer = new JcaContentSignerBuilder("Ed25519").setProvider("SunEC");
    return new OCSPRespBuilder()
        .build(OCSPResp.SUCCESSFUL, answer.build(signer.build(key), shown, now))
        .getEncoded();
  }

  private boolean givesStatus(byte[] input) throws IOException {
    try {
      OcspAnswer answer = query.answer(request -> input, null, pki.clock.instant());
      Outcomes.requireOneLine(
          answer.revocation() == null ? answer.staleness() : answer.revocation().fact());
      return true;
    } catch (BadDataException e) {
      Outcomes.requireOneLine(e.getMessage());
      return false;
    }
  }
}
