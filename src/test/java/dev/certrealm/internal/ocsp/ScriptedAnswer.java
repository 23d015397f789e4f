package dev.certrealm.internal.ocsp;

import com.sun.net.httpserver.HttpExchange;
import dev.certrealm.support.ScriptedServer;
import dev.certrealm.testing.TestCa;
import java.security.KeyPair;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.function.UnaryOperator;
import org.bouncycastle.asn1.ocsp.OCSPObjectIdentifiers;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.Extensions;
import org.bouncycastle.cert.ocsp.BasicOCSPResp;
import org.bouncycastle.cert.ocsp.BasicOCSPRespBuilder;
import org.bouncycastle.cert.ocsp.CertificateID;
import org.bouncycastle.cert.ocsp.CertificateStatus;
import org.bouncycastle.cert.ocsp.OCSPReq;
import org.bouncycastle.cert.ocsp.OCSPResp;
import org.bouncycastle.cert.ocsp.OCSPRespBuilder;
import org.bouncycastle.cert.ocsp.RespID;
import org.bouncycastle.cert.ocsp.RevokedStatus;
import org.bouncycastle.operator.ContentSigner;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** An OCSP responder's script: a fresh, honest "good", but for what a test changes. */
public final class ScriptedAnswer implements ScriptedServer.Script {
  public CertificateStatus status = CertificateStatus.GOOD;
  Instant thisUpdate;
  Instant nextUpdate;
  KeyPair keys;
  String algorithm = "SHA256withECDSA";
  UnaryOperator<CertificateID> subject = UnaryOperator.identity();
  boolean echoesNonce = true;
  Extension ownNonce;
  String responder = "CN=Root CA";
  Extensions singleExtensions;
  volatile byte[] lastSent;

  public ScriptedAnswer(TestCa ca) {
    thisUpdate = ca.clock().instant();
    nextUpdate = thisUpdate.plus(Duration.ofHours(1));
    keys = ca.keyPair();
  }

  public ScriptedAnswer revoking(int reasonCode) {
    status = new RevokedStatus(Date.from(thisUpdate), reasonCode);
    return this;
  }

  @Override
  public void run(HttpExchange exchange, byte[] der) throws Exception {
    ScriptedServer.send(exchange, to(der));
  }

  public byte[] to(byte[] der) throws Exception {
    OCSPReq request = new OCSPReq(der);
    BasicOCSPRespBuilder answer = new BasicOCSPRespBuilder(new RespID(new X500Name(responder)));
    answer.addResponse(
        subject.apply(request.getRequestList()[0].getCertID()),
        status,
        Date.from(thisUpdate),
        nextUpdate == null ? null : Date.from(nextUpdate),
        singleExtensions);
    Extension nonce = request.getExtension(OCSPObjectIdentifiers.id_pkix_ocsp_nonce);
    if (echoesNonce && nonce != null) {
      answer.setResponseExtensions(new Extensions(nonce));
    } else if (ownNonce != null) {
      answer.setResponseExtensions(new Extensions(ownNonce));
    }
    ContentSigner signer = new JcaContentSignerBuilder(algorithm).build(keys.getPrivate());
    BasicOCSPResp signed = answer.build(signer, null, Date.from(thisUpdate));
    byte[] sent = new OCSPRespBuilder().build(OCSPResp.SUCCESSFUL, signed).getEncoded();
    lastSent = sent;
    return sent;
  }
}
