package dev.certrealm.internal.ocsp;

import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.diagnostics.Reason.REVOKED;
import static dev.certrealm.revocation.RevocationChecker.OnUnknown.ALLOW;
import static dev.certrealm.revocation.RevocationChecker.Source.OCSP;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.support.ScriptedServer;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.Signature;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1GeneralizedTime;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.DERBitString;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.DLSequence;
import org.bouncycastle.asn1.nist.NISTObjectIdentifiers;
import org.bouncycastle.asn1.ocsp.OCSPObjectIdentifiers;
import org.bouncycastle.asn1.ocsp.OCSPResponse;
import org.bouncycastle.asn1.ocsp.OCSPResponseStatus;
import org.bouncycastle.asn1.ocsp.ResponseBytes;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.cert.jcajce.JcaX509CertificateHolder;
import org.bouncycastle.cert.ocsp.CertificateID;
import org.bouncycastle.cert.ocsp.OCSPReq;
import org.bouncycastle.cert.ocsp.OCSPResp;
import org.bouncycastle.cert.ocsp.OCSPRespBuilder;
import org.bouncycastle.operator.jcajce.JcaDigestCalculatorProviderBuilder;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The habits of real OCSP responders. */
@Tag("sockets")
class RealRespondersTest extends RevocationFixture {
  private static final int KEY_COMPROMISE = 1;

  private final ScriptedServer server = closing(new ScriptedServer());
  private final ScriptedAnswer answer = new ScriptedAnswer(ca);
  private final TestCertificate alice = ca.client("CN=alice").ocspResponder(server.url()).issue();

  private AuthenticationResult aliceUnder(RevocationChecker.Builder checker) {
    server.runs(answer);
    return under(checker).authenticate(alice.chain());
  }

  @Test
  void sha1AnswerRevokesAndClearsOnlyWhenAllowed() {
    answer.algorithm = "SHA1withECDSA";

    assertThat(aliceUnder(fetching(OCSP)))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("revocation.allow_sha1");
    assertThat(aliceUnder(fetching(OCSP).allowSha1(true))).isAuthenticated();
    answer.revoking(KEY_COMPROMISE);
    assertThat(aliceUnder(fetching(OCSP).onUnknown(ALLOW))).isRejectedFor(REVOKED);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void responderThatRefusesNoncesIsAskedWithOneOnlyOnce(boolean refusesByHttp) {
    server.runs(
        (exchange, request) -> {
          if (!new OCSPReq(request).hasExtensions()) {
            answer.run(exchange, request);
          } else if (refusesByHttp) {
            exchange.sendResponseHeaders(400, -1);
          } else {
            ScriptedServer.send(
                exchange, new OCSPRespBuilder().build(OCSPResp.UNAUTHORIZED, null).getEncoded());
          }
        });
    PkiAuthenticator authenticator = under(fetching(OCSP));

    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();
    assertThat(
            authenticator.authenticate(
                ca.client("CN=bob").ocspResponder(server.url()).issue().chain()))
        .isAuthenticated();
    assertThat(server.requests()).isEqualTo(3);
  }

  @Test
  void nonceInTheAnswerToARequestWithNoneIsIgnored() {
    answer.ownNonce =
        new Extension(
            OCSPObjectIdentifiers.id_pkix_ocsp_nonce, false, der(new DEROctetString(new byte[16])));
    server.runs(
        (exchange, request) -> {
          if (new OCSPReq(request).hasExtensions()) {
            exchange.sendResponseHeaders(400, -1);
          } else {
            answer.run(exchange, request);
          }
        });

    assertThat(under(fetching(OCSP)).authenticate(alice.chain())).isAuthenticated();
  }

  @Test
  void answerUnderASha256CertIdCounts() throws Exception {
    CertificateID sha256 =
        new CertificateID(
            new JcaDigestCalculatorProviderBuilder()
                .build()
                .get(new AlgorithmIdentifier(NISTObjectIdentifiers.id_sha256)),
            new JcaX509CertificateHolder(ca.certificate()),
            serialOf(alice));
    answer.subject = asked -> sha256;

    assertThat(aliceUnder(fetching(OCSP))).isAuthenticated();
  }

  @Test
  void signatureIsCheckedOverTheTimeAsItWasWritten() {
    server.runs(
        (exchange, request) -> {
          ASN1Sequence basic =
              ASN1Sequence.getInstance(
                  OCSPResponse.getInstance(answer.to(request))
                      .getResponseBytes()
                      .getResponse()
                      .getOctets());
          ASN1Encodable[] data = ASN1Sequence.getInstance(basic.getObjectAt(0)).toArray();
          data[1] = new ASN1GeneralizedTime("20300601120000.120Z");
          Signature signature = Signature.getInstance(answer.algorithm);
          signature.initSign(ca.keyPair().getPrivate());
          signature.update(new DLSequence(data).getEncoded());
          byte[] signed =
              new DLSequence(
                      new ASN1Encodable[] {
                        new DLSequence(data),
                        basic.getObjectAt(1),
                        new DERBitString(signature.sign())
                      })
                  .getEncoded();
          assertThat(new String(signed, StandardCharsets.ISO_8859_1)).contains(".120Z");
          ScriptedServer.send(
              exchange,
              new OCSPResponse(
                      new OCSPResponseStatus(0),
                      new ResponseBytes(
                          OCSPObjectIdentifiers.id_pkix_ocsp_basic, new DEROctetString(signed)))
                  .getEncoded());
        });

    assertThat(under(fetching(OCSP)).authenticate(alice.chain())).isAuthenticated();
  }

  @Test
  void echoedNonceMakesUpForAClockThatIsBehind() {
    answer.thisUpdate = NOW.minusSeconds(90);
    answer.nextUpdate = NOW.minusSeconds(30);

    assertThat(aliceUnder(fetching(OCSP))).isAuthenticated();
    answer.echoesNonce = false;
    assertThat(aliceUnder(fetching(OCSP))).isRejectedFor(REVOCATION_UNKNOWN);
  }

  @Test
  void responderWithACertificateOfItsOwnCountsWhileItIsListed() {
    TestCa responder = TestCa.root("CN=Responder", clock).issue();
    answer.keys = responder.keyPair();
    answer.responder = "CN=Responder";
    Path file = responder.writePem(folder.resolve("signers.pem"));
    assertThat(aliceUnder(fetching(OCSP)))
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("ocsp_signers");

    PkiAuthenticator authenticator = under(fetching(OCSP).ocspSigners(file));
    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();

    TestCa.root("CN=Responder", clock).issue().writePem(file);
    authenticator.reload();
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOCATION_UNKNOWN);
  }

  @Test
  void staleAnswerClearsInTheGrace() {
    server.runs(answer);
    PkiAuthenticator authenticator = under(fetching(OCSP).grace(DAY));
    authenticator.authenticate(alice.chain());
    server.fails(503);

    clock.advance(DAY);
    assertThat(authenticator.authenticate(alice.chain())).hasMetadata("pki_revocation", "stale");
    clock.advance(DAY);
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOCATION_UNKNOWN);
  }
}
