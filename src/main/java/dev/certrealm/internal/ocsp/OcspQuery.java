package dev.certrealm.internal.ocsp;

import static dev.certrealm.internal.cert.DerValue.OCTET_STRING;

import dev.certrealm.internal.cert.DerOutput;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.signature.SignatureRules;
import dev.certrealm.internal.status.Addresses;
import dev.certrealm.internal.status.BadDataException;
import dev.certrealm.internal.status.CriticalExtensions;
import dev.certrealm.internal.status.ExtensionList;
import dev.certrealm.internal.status.Freshness;
import dev.certrealm.internal.status.Status;
import dev.certrealm.internal.status.Target;
import java.io.IOException;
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
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.x509.Extension;
import org.jspecify.annotations.Nullable;

/** Asks one responder about one certificate, and checks its answer (RFC 6960, 3.2). */
public record OcspQuery(URI address, Target target, SignatureRules rules) {
  private static final int NONCE_BYTES = 32;
  private static final SecureRandom RANDOM = new SecureRandom();
  private static final String NONCE = "1.3.6.1.5.5.7.48.1.2";

  // With no next update, "newer information is available all the time" (RFC 6960, 4.2.2.1).
  private static final Duration LIFE_WITHOUT_NEXT_UPDATE = Duration.ofMinutes(5);

  private static final int SUCCESSFUL = 0;
  private static final int MALFORMED_REQUEST = 1;
  private static final int UNAUTHORIZED = 6;
  private static final Map<Integer, String> ERRORS =
      Map.ofEntries(
          Map.entry(MALFORMED_REQUEST, "malformedRequest"),
          Map.entry(2, "internalError"),
          Map.entry(3, "tryLater"),
          Map.entry(5, "sigRequired"),
          Map.entry(UNAUTHORIZED, "unauthorized"));

  /** Returns the answer to hold from now on. */
  public OcspAnswer answer(Transport transport, @Nullable OcspAnswer held, Instant now)
      throws IOException {
    if (held != null && held.isRevokedForGood()) {
      return held;
    }
    OcspAnswer answer;
    try {
      answer = ask(transport, now);
    } catch (RuntimeException e) {
      throw undecodable();
    }
    if (held != null && !answer.mayReplace(held)) {
      throw new BadDataException("its answer is older than the one that it gave before");
    }
    return held == null ? answer : answer.replacing(held);
  }

  private OcspAnswer ask(Transport transport, Instant now) throws IOException {
    byte[] random = new byte[NONCE_BYTES];
    RANDOM.nextBytes(random);
    byte[] nonce = DerOutput.encode(OCTET_STRING, random);
    byte[] body = send(transport, nonce);
    int status = decode(body, OcspEnvelope::statusOf);
    // Responders that only hand out prepared answers may refuse a request with a nonce.
    if (status == UNAUTHORIZED || status == MALFORMED_REQUEST) {
      nonce = null;
      body = send(transport, null);
      status = decode(body, OcspEnvelope::statusOf);
    }
    if (status != SUCCESSFUL) {
      throw new BadDataException(
          "it answered with the error " + ERRORS.getOrDefault(status, Integer.toString(status)));
    }
    return accept(decode(body, OcspResponse::of), nonce, now);
  }

  private byte[] send(Transport transport, byte @Nullable [] nonce) throws IOException {
    Extension extension =
        nonce == null ? null : new Extension(new ASN1ObjectIdentifier(NONCE), false, nonce);
    return transport.send(CertId.of(target).request(extension));
  }

  private OcspAnswer accept(OcspResponse response, byte @Nullable [] nonce, Instant now)
      throws IOException {
    Optional<ParsedCertificate> delegate =
        new OcspSigners(target.issuerPath(), rules, now).delegateOf(response);
    Optional<byte[]> echo = response.extensions().bytesOf(NONCE);
    if (echo.isPresent() && !Arrays.equals(echo.get(), nonce)) {
      throw new BadDataException("its answer has the nonce of another request, so it is a replay");
    }
    OcspResponse.Single single = aboutTarget(response);
    requireProcessed(response.extensions());
    requireProcessed(single.extensions());
    Instant thisUpdate = single.thisUpdate();
    Optional<String> prematurity = Freshness.prematurity(thisUpdate, now);
    if (prematurity.isPresent()) {
      throw new BadDataException(prematurity.get());
    }
    Instant until =
        single.nextUpdate() != null
            ? single.nextUpdate()
            : (echo.isPresent() ? now : thisUpdate).plus(LIFE_WITHOUT_NEXT_UPDATE);
    until = Freshness.earlier(until, delegate.map(ParsedCertificate::notAfter).orElse(until));
    Status.Revoked revocation = revocationIn(single);
    return new OcspAnswer(
        revocation,
        thisUpdate,
        revocation == null || revocation.isHold()
            ? until.truncatedTo(ChronoUnit.SECONDS)
            : Instant.MAX,
        delegate.filter(OcspSigners::canBeRevoked).orElse(null),
        null);
  }

  private OcspResponse.Single aboutTarget(OcspResponse response) throws BadDataException {
    CertId asked = CertId.of(target);
    return response.statements().stream()
        .filter(single -> single.id().equals(asked))
        .max(Comparator.comparing(OcspResponse.Single::kind))
        .orElseThrow(() -> new BadDataException("its answer is about another certificate"));
  }

  private Status.@Nullable Revoked revocationIn(OcspResponse.Single single)
      throws BadDataException {
    if (single.kind() == OcspResponse.Kind.UNKNOWN) {
      throw new BadDataException("it answered that it does not know the certificate");
    }
    OcspResponse.Revocation revocation = single.revocation();
    return revocation == null
        ? null
        : new Status.Revoked(revocation.date().toString(), revocation.reason(), nameOf(address));
  }

  public static String nameOf(URI address) {
    return "the OCSP responder " + Addresses.show(address);
  }

  private static void requireProcessed(ExtensionList extensions) throws BadDataException {
    Optional<String> oid = extensions.unprocessed(Set.of(NONCE));
    if (oid.isPresent()) {
      throw new BadDataException(CriticalExtensions.objection("its answer", oid.get()));
    }
  }

  private static <T> T decode(byte[] body, Decoder<T> decoder) throws BadDataException {
    try {
      return decoder.decode(body);
    } catch (IOException e) {
      throw undecodable();
    }
  }

  private static BadDataException undecodable() {
    return new BadDataException("its answer is not an OCSP response");
  }

  private interface Decoder<T> {
    T decode(byte[] der) throws IOException;
  }

  /** Takes a request to the responder, and brings back its answer. */
  public interface Transport {
    byte[] send(byte[] request) throws IOException;
  }
}
