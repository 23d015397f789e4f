package dev.certrealm.internal.ocsp;

import static dev.certrealm.diagnostics.Reason.REVOCATION_UNKNOWN;
import static dev.certrealm.diagnostics.Reason.REVOKED;
import static dev.certrealm.revocation.RevocationChecker.OnUnknown.ALLOW;
import static dev.certrealm.revocation.RevocationChecker.Source.OCSP;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.security.cert.CRLReason.KEY_COMPROMISE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.Authenticated;
import dev.certrealm.AuthenticationResult;
import dev.certrealm.PkiAuthenticator;
import dev.certrealm.Rejected;
import dev.certrealm.revocation.RevocationChecker;
import dev.certrealm.support.RevocationFixture;
import dev.certrealm.support.ScriptedServer;
import dev.certrealm.testing.CertificateBuilder;
import dev.certrealm.testing.CrlBuilder;
import dev.certrealm.testing.KeyType;
import dev.certrealm.testing.TestCa;
import dev.certrealm.testing.TestCertificate;
import dev.certrealm.testing.TestResponder;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Map;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.ocsp.CertID;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.Extensions;
import org.bouncycastle.cert.ocsp.CertificateID;
import org.bouncycastle.cert.ocsp.OCSPReq;
import org.bouncycastle.cert.ocsp.UnknownStatus;
import org.junit.jupiter.api.Test;

/** Honest responders, and ones that lie, replay, hang or flood. */
class OcspTest extends RevocationFixture {
  private static final int HOLD = 6;

  private final ScriptedServer server = closing(new ScriptedServer());
  private final ScriptedAnswer answer = new ScriptedAnswer(ca);
  private final TestCertificate alice = ca.client("CN=alice").ocspResponder(server.url()).issue();

  private AuthenticationResult aliceWith(ScriptedServer.Script script) {
    server.runs(script);
    return under(fetching(OCSP)).authenticate(alice.chain());
  }

  private void assertUnknown(AuthenticationResult result, String how) {
    assertThat(result)
        .isRejectedFor(REVOCATION_UNKNOWN)
        .hasMessageContaining("the OCSP responder 'http://127.0.0.1:")
        .hasMessageContaining(how);
  }

  private AuthenticationResult aliceByDelegate(
      CertificateBuilder<TestCertificate> delegate, RevocationChecker.Builder checker) {
    TestResponder responder = closing(ca.startResponder()).signedBy(delegate.issue());
    return under(checker.ocspResponder(responder.ocspUrl())).authenticate(alice.chain());
  }

  private static CertificateBuilder<TestCertificate> delegateOf(TestCa issuer) {
    return issuer.client("CN=responder").extendedKeyUsage("OCSPSigning");
  }

  @Test
  void goodRevokedAndUnknown() {
    assertThat(((Authenticated) aliceWith(answer)).validUntil()).isEqualTo(NOW.plus(HOUR));
    assertThat(aliceWith(answer.revoking(1)))
        .isRejectedFor(REVOKED)
        .hasMessageContaining("(key compromise), says the OCSP responder");
    answer.status = new UnknownStatus();
    assertUnknown(aliceWith(answer), "does not know the certificate");
  }

  @Test
  void delegateCountsUntilItExpiresAndOverrideIsAskedAlone() {
    AuthenticationResult result =
        aliceByDelegate(delegateOf(ca).validFor(Duration.ofMinutes(10)), fetching(OCSP));
    assertThat(((Authenticated) result).validUntil()).isEqualTo(NOW.plusSeconds(600));
    assertThat(server.requests()).isZero();
  }

  @Test
  void signerWithoutAuthorityDoesNotCount() {
    Map.of(
            ca.client("CN=mallory"), "lacks the extended key usage OCSPSigning",
            delegateOf(ca).extendedKeyUsage("anyExtendedKeyUsage"), "OCSPSigning",
            delegateOf(ca).expired(), "is valid only from",
            delegateOf(ca).keyUsage("keyAgreement"), "lacks digitalSignature",
            delegateOf(ca).keyType(KeyType.RSA_1024), "1024-bit RSA key",
            delegateOf(ca).signatureAlgorithm("SHA1withECDSA"), "too weak",
            delegateOf(ca).extension("1.2.3", true, der(DERNull.INSTANCE)), "1.2.3",
            delegateOf(ca.intermediate("CN=Below").issue()), "was not issued by",
            delegateOf(TestCa.root("CN=Root CA", clock).issue()), "does not match")
        .forEach((delegate, why) -> assertUnknown(aliceByDelegate(delegate, fetching(OCSP)), why));
  }

  @Test
  void delegateOnACrlDoesNotCount() {
    CrlBuilder stale =
        ca.crl().entry(BigInteger.TEN, KEY_COMPROMISE).validity(NOW.minus(DAY), NOW.minus(HOUR));
    assertUnknown(
        aliceByDelegate(delegateOf(ca).serialNumber(BigInteger.TEN), files(stale).fetch(OCSP)),
        "which is revoked");
  }

  @Test
  void forgedAnswerNeitherClearsNorRevokes() {
    answer.keys = alice.keyPair();
    assertUnknown(aliceWith(answer), "signature does not match");
    assertUnknown(aliceWith(answer.revoking(1)), "signature does not match");
  }

  @Test
  void answerAboutAnotherSerialOrIssuerDoesNotCount() {
    answer.subject = id -> CertificateID.deriveCertificateID(id, BigInteger.ONE);
    assertUnknown(aliceWith(answer), "about another certificate");
    answer.subject =
        id ->
            new CertificateID(
                new CertID(
                    CertificateID.HASH_SHA1,
                    id.toASN1Primitive().getIssuerNameHash(),
                    new DEROctetString(new byte[20]),
                    id.toASN1Primitive().getSerialNumber()));
    assertUnknown(aliceWith(answer), "about another certificate");
  }

  @Test
  void weakSignatureOrUnknownCriticalExtensionDoesNotCount() {
    answer.singleExtensions =
        new Extensions(new Extension(new ASN1ObjectIdentifier("1.2.3"), true, new byte[] {5, 0}));
    assertUnknown(aliceWith(answer), "1.2.3");
    answer.algorithm = "SHA1withECDSA";
    assertUnknown(aliceWith(answer), "too weak");
  }

  @Test
  void replayedAnswerIsToldByItsNonce() {
    assertThat(aliceWith(answer)).isAuthenticated();
    assertUnknown(
        aliceWith((exchange, request) -> ScriptedServer.send(exchange, answer.lastSent)), "replay");
  }

  @Test
  void preparedAnswerCountsOnlyWhileFresh() {
    answer.echoesNonce = false;
    clock.advance(HOUR);
    assertThat(aliceWith(answer)).isAuthenticated();
    clock.advance(Duration.ofSeconds(1));
    assertUnknown(aliceWith(answer), "stale since 2030-06-01T13:00:00Z");
    clock.set(NOW.minusSeconds(301));
    assertUnknown(aliceWith(answer), "in the future");
  }

  @Test
  void answerWithoutNextUpdateLastsFiveMinutes() {
    answer.nextUpdate = null;
    answer.echoesNonce = false;
    assertThat(((Authenticated) aliceWith(answer)).validUntil()).isEqualTo(NOW.plusSeconds(300));
    clock.advance(Duration.ofSeconds(301));
    assertUnknown(aliceWith(answer), "stale");
  }

  @Test
  void onlyANewerAnswerLiftsAHold() {
    PkiAuthenticator authenticator = under(fetching(OCSP).onUnknown(ALLOW));
    server.runs(new ScriptedAnswer(ca).revoking(HOLD));
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOKED);

    answer.thisUpdate = NOW.minus(HOUR);
    answer.nextUpdate = NOW.plus(DAY);
    server.runs(answer);
    clock.advance(HOUR.multipliedBy(2));
    assertThat(authenticator.authenticate(alice.chain())).isRejectedFor(REVOKED);

    clock.advance(HOUR);
    server.runs(new ScriptedAnswer(ca));
    assertThat(authenticator.authenticate(alice.chain())).isAuthenticated();
  }

  @Test
  void responderThatRefusesNoncesIsAskedWithout() {
    byte[] unauthorized = {0x30, 3, 0x0a, 1, 6};
    assertThat(
            aliceWith(
                (exchange, request) -> {
                  if (new OCSPReq(request).hasExtensions()) {
                    ScriptedServer.send(exchange, unauthorized);
                  } else {
                    answer.run(exchange, request);
                  }
                }))
        .isAuthenticated();
  }

  @Test
  void errorsAndNonsenseAreNamed() {
    byte[] tryLater = {0x30, 3, 0x0a, 1, 3};
    assertUnknown(
        aliceWith((exchange, any) -> ScriptedServer.send(exchange, tryLater)), "tryLater");
    assertUnknown(
        aliceWith((exchange, any) -> ScriptedServer.send(exchange, "<html>".getBytes(UTF_8))),
        "not an OCSP response");
    assertUnknown(aliceWith((exchange, any) -> exchange.sendResponseHeaders(404, -1)), "404");
  }

  @Test
  void answerIsHeldToOneMebibyte() {
    assertUnknown(
        aliceWith((exchange, any) -> ScriptedServer.send(exchange, new byte[1 << 20])),
        "not an OCSP response");
    assertUnknown(
        aliceWith((exchange, any) -> ScriptedServer.send(exchange, new byte[(1 << 20) + 1])),
        "limit of 1 MiB");
    assertUnknown(
        aliceWith(
            (exchange, any) -> {
              exchange.sendResponseHeaders(200, 0);
              while (true) {
                exchange.getResponseBody().write(new byte[8192]);
              }
            }),
        "limit of 1 MiB");
  }

  @Test
  void responderThatHangsTimesOut() {
    server.hangs();
    assertUnknown(
        under(fetching(OCSP).timeout(Duration.ofMillis(200))).authenticate(alice.chain()),
        "timed out after 200 ms");
  }

  @Test
  void queryOfTheAddressIsNotShown() {
    Rejected no =
        (Rejected)
            under(fetching(OCSP).ocspResponder(server.url() + "?key=hunter2"))
                .authenticate(alice.chain());
    assertThat(no.message()).contains(server.url()).doesNotContain("hunter2");
  }
}
