package dev.certrealm.revocation;

import dev.certrealm.trust.SignatureRules;
import dev.certrealm.x509.ParsedCertificate;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.ocsp.BasicOCSPResponse;
import org.bouncycastle.asn1.ocsp.CertID;
import org.bouncycastle.asn1.ocsp.OCSPObjectIdentifiers;
import org.bouncycastle.asn1.x509.Certificate;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.Extensions;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.cert.ocsp.BasicOCSPResp;
import org.bouncycastle.cert.ocsp.CertificateID;
import org.bouncycastle.cert.ocsp.CertificateStatus;
import org.bouncycastle.cert.ocsp.OCSPException;
import org.bouncycastle.cert.ocsp.OCSPReqBuilder;
import org.bouncycastle.cert.ocsp.OCSPResp;
import org.bouncycastle.cert.ocsp.RevokedStatus;
import org.bouncycastle.cert.ocsp.SingleResp;
import org.cryptacular.util.HashUtil;
import org.jspecify.annotations.Nullable;

/** Asks one responder about one certificate, and checks its answer (RFC 6960, 3.2). */
record OcspQuery(URI address, Target target, SignatureRules rules, Duration timeout)
    implements Fetcher.Job<OcspAnswer> {
  private static final int MOST_BYTES = 1024 * 1024;
  private static final int NONCE_BYTES = 32;
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final ASN1ObjectIdentifier NONCE = OCSPObjectIdentifiers.id_pkix_ocsp_nonce;

  // With no next update, "newer information is available all the time" (RFC 6960, 4.2.2.1).
  private static final Duration LIFE_WITHOUT_NEXT_UPDATE = Duration.ofMinutes(5);

  private static final Map<Integer, String> ERRORS =
      Map.of(
          OCSPResp.MALFORMED_REQUEST, "malformedRequest",
          OCSPResp.INTERNAL_ERROR, "internalError",
          OCSPResp.TRY_LATER, "tryLater",
          OCSPResp.SIG_REQUIRED, "sigRequired",
          OCSPResp.UNAUTHORIZED, "unauthorized");

  /** SHA-1 only names the issuer here, and is the one hash that every responder knows. */
  static CertID idOf(Target target) {
    SubjectPublicKeyInfo key =
        Certificate.getInstance(target.issuerPath().get(0).der()).getSubjectPublicKeyInfo();
    return new CertID(
        CertificateID.HASH_SHA1,
        new DEROctetString(HashUtil.sha1(target.certificate().issuer().encoded())),
        new DEROctetString(HashUtil.sha1(key.getPublicKeyData().getBytes())),
        new ASN1Integer(target.serialNumber()));
  }

  @Override
  public OcspAnswer fetch(Http http, @Nullable OcspAnswer held, Instant now) throws IOException {
    if (held != null && held.isRevokedForGood()) {
      return held;
    }
    OcspAnswer answer;
    try {
      answer = ask(http, now);
    } catch (OCSPException | RuntimeException | StackOverflowError e) {
      throw undecodable();
    }
    if (held != null && !answer.mayReplace(held)) {
      throw new BadDataException("its answer is older than the one that it gave before");
    }
    return held == null ? answer : answer.replacing(held);
  }

  private OcspAnswer ask(Http http, Instant now) throws IOException, OCSPException {
    byte[] random = new byte[NONCE_BYTES];
    RANDOM.nextBytes(random);
    Extension nonce = Extension.create(NONCE, false, new DEROctetString(random));
    OCSPResp response = send(http, nonce);
    // Responders that only hand out prepared answers may refuse a request with a nonce.
    if (response.getStatus() == OCSPResp.UNAUTHORIZED
        || response.getStatus() == OCSPResp.MALFORMED_REQUEST) {
      nonce = null;
      response = send(http, null);
    }
    int status = response.getStatus();
    if (status != OCSPResp.SUCCESSFUL) {
      throw new BadDataException(
          "it answered with the error " + ERRORS.getOrDefault(status, Integer.toString(status)));
    }
    if (!(response.getResponseObject() instanceof BasicOCSPResp basic)) {
      throw undecodable();
    }
    return accept(basic, nonce, now);
  }

  private OCSPResp send(Http http, @Nullable Extension nonce) throws IOException, OCSPException {
    OCSPReqBuilder request = new OCSPReqBuilder().addRequest(new CertificateID(idOf(target)));
    if (nonce != null) {
      request.setRequestExtensions(new Extensions(nonce));
    }
    Http.Limits limits = new Http.Limits(timeout, MOST_BYTES);
    byte[] body =
        http.send(address, request.build().getEncoded(), limits, InputStream::readAllBytes);
    try {
      return new OCSPResp(body);
    } catch (IOException e) {
      throw undecodable();
    }
  }

  private OcspAnswer accept(BasicOCSPResp response, @Nullable Extension nonce, Instant now)
      throws IOException {
    BasicOCSPResponse structure = BasicOCSPResponse.getInstance(response.getEncoded());
    Optional<ParsedCertificate> delegate =
        new OcspSigners(target.issuerPath(), rules, now).delegateOf(structure);
    Extension echo = response.getExtension(NONCE);
    if (echo != null && (nonce == null || !echo.getExtnValue().equals(nonce.getExtnValue()))) {
      throw new BadDataException("its answer has the nonce of another request, so it is a replay");
    }
    SingleResp single = aboutTarget(response);
    requireProcessed(response.getCriticalExtensionOIDs());
    requireProcessed(single.getCriticalExtensionOIDs());
    Instant thisUpdate = single.getThisUpdate().toInstant();
    Optional<String> prematurity = Freshness.prematurity(thisUpdate, now);
    if (prematurity.isPresent()) {
      throw new BadDataException(prematurity.get());
    }
    Instant until =
        single.getNextUpdate() != null
            ? single.getNextUpdate().toInstant()
            : (echo != null ? now : thisUpdate).plus(LIFE_WITHOUT_NEXT_UPDATE);
    until = Freshness.earlier(until, delegate.map(ParsedCertificate::notAfter).orElse(until));
    Status.Revoked revocation = revocationIn(single.getCertStatus());
    return new OcspAnswer(
        revocation,
        thisUpdate,
        revocation == null || revocation.isHold()
            ? until.truncatedTo(ChronoUnit.SECONDS)
            : Instant.MAX,
        delegate.filter(OcspSigners::canBeRevoked).orElse(null),
        null);
  }

  /** Of several statements on the certificate, any other wins over "good", which is null. */
  private SingleResp aboutTarget(BasicOCSPResp response) throws BadDataException {
    CertificateID asked = new CertificateID(idOf(target));
    return Arrays.stream(response.getResponses())
        .filter(single -> isSame(single.getCertID(), asked))
        .max(
            Comparator.comparing((SingleResp one) -> one.getCertStatus() instanceof RevokedStatus)
                .thenComparing(one -> one.getCertStatus() != null))
        .orElseThrow(() -> new BadDataException("its answer is about another certificate"));
  }

  /** Responders differ on whether the hash algorithm has a NULL parameter. */
  private static boolean isSame(CertificateID one, CertificateID other) {
    return one.getHashAlgOID().equals(other.getHashAlgOID())
        && one.getSerialNumber().equals(other.getSerialNumber())
        && Arrays.equals(one.getIssuerNameHash(), other.getIssuerNameHash())
        && Arrays.equals(one.getIssuerKeyHash(), other.getIssuerKeyHash());
  }

  private Status.@Nullable Revoked revocationIn(@Nullable CertificateStatus status)
      throws BadDataException {
    if (status == null) {
      return null;
    }
    if (!(status instanceof RevokedStatus revoked)) {
      throw new BadDataException("it answered that it does not know the certificate");
    }
    return new Status.Revoked(
        revoked.getRevocationTime().toInstant().toString(),
        Status.Revoked.reasonOf(revoked.hasRevocationReason() ? revoked.getRevocationReason() : 0),
        nameOf(address));
  }

  static String nameOf(URI address) {
    return "the OCSP responder " + Addresses.show(address);
  }

  private static void requireProcessed(Set<?> critical) throws BadDataException {
    for (Object oid : critical) {
      if (!NONCE.equals(oid)) {
        throw new BadDataException(CriticalExtensions.objection("its answer", oid.toString()));
      }
    }
  }

  private static BadDataException undecodable() {
    return new BadDataException("its answer is not an OCSP response");
  }
}
