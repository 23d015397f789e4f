package dev.certrealm.internal.ocsp;

import static dev.certrealm.internal.cert.DerValue.OCTET_STRING;

import dev.certrealm.internal.cert.DerOutput;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.signature.ProviderOutageException;
import dev.certrealm.internal.signature.SignatureRules;
import dev.certrealm.internal.status.Addresses;
import dev.certrealm.internal.status.BadDataException;
import dev.certrealm.internal.status.CriticalExtensions;
import dev.certrealm.internal.status.DerTime;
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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.x509.Extension;
import org.jspecify.annotations.Nullable;

/**
 * Asks one responder about one certificate, and checks its answer (RFC 6960, 3.2).
 *
 * @param refusesNonces what is known of the responder, and is kept up to date
 */
public record OcspQuery(
    URI address,
    Target target,
    SignatureRules rules,
    List<ParsedCertificate> listedSigners,
    AtomicBoolean refusesNonces) {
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
      throw e instanceof ProviderOutageException
          ? new BadDataException("its answer was not checked, due to " + e.getMessage())
          : undecodable();
    }
    if (held != null && !answer.mayReplace(held)) {
      throw new BadDataException("its answer is older than the one that it gave before");
    }
    return held == null ? answer : answer.replacing(held);
  }

  private OcspAnswer ask(Transport transport, Instant now) throws IOException {
    if (!refusesNonces.get()) {
      byte[] random = new byte[NONCE_BYTES];
      RANDOM.nextBytes(random);
      byte[] nonce = DerOutput.encode(OCTET_STRING, random);
      Optional<byte[]> body = sendUnlessRefused(transport, nonce);
      if (body.isPresent()) {
        return accept(responseIn(body.get()), nonce, now);
      }
    }
    byte[] body = send(transport, null);
    // An error without a nonce too shows that the nonce was not the trouble.
    refusesNonces.set(decode(body, OcspEnvelope::statusOf) == SUCCESSFUL);
    return accept(responseIn(body), null, now);
  }

  /** Responders that only hand out prepared answers may refuse a request with a nonce. */
  private Optional<byte[]> sendUnlessRefused(Transport transport, byte[] nonce) throws IOException {
    try {
      byte[] body = send(transport, nonce);
      int status = decode(body, OcspEnvelope::statusOf);
      return status == UNAUTHORIZED || status == MALFORMED_REQUEST
          ? Optional.empty()
          : Optional.of(body);
    } catch (BadDataException e) {
      if (e.isBadRequest()) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private static OcspResponse responseIn(byte[] body) throws BadDataException {
    int status = decode(body, OcspEnvelope::statusOf);
    if (status != SUCCESSFUL) {
      throw new BadDataException(
          "it answered with the error " + ERRORS.getOrDefault(status, Integer.toString(status)));
    }
    return decode(body, OcspResponse::of);
  }

  private byte[] send(Transport transport, byte @Nullable [] nonce) throws IOException {
    Extension extension =
        nonce == null ? null : new Extension(new ASN1ObjectIdentifier(NONCE), false, nonce);
    return transport.send(CertId.of(target).request(extension));
  }

  private OcspAnswer accept(OcspResponse response, byte @Nullable [] nonce, Instant now)
      throws IOException {
    OcspSigner signer =
        new OcspSigners(target.issuerPath(), listedSigners, rules, now).signerOf(response);
    OcspResponse.Single single = aboutTarget(response);
    Status.Revoked revocation = revocationIn(single);
    // A prepared answer may hold the nonce of whoever asked first (RFC 5019, 2.2.1).
    Optional<byte[]> echo = nonce == null ? Optional.empty() : response.extensions().bytesOf(NONCE);
    boolean isEcho = echo.isPresent() && Arrays.equals(echo.get(), nonce);
    if (revocation == null) {
      if (echo.isPresent() && !isEcho) {
        throw new BadDataException(
            "its answer has the nonce of another request, so it is a replay");
      }
      requireSound(response, single, signer, now);
    }
    Instant until = Instant.MAX;
    if (revocation == null || revocation.isHold()) {
      ParsedCertificate responder = signer.responder();
      until = lastSecondOf(response, single, isEcho, now);
      until = responder == null ? until : Freshness.earlier(until, responder.notAfter());
    }
    return new OcspAnswer(revocation, single.thisUpdate(), until, isEcho, signer, null);
  }

  /** What is authentic can revoke. It takes these too to clear. */
  private static void requireSound(
      OcspResponse response, OcspResponse.Single single, OcspSigner signer, Instant now)
      throws BadDataException {
    Optional<String> defect =
        Optional.ofNullable(signer.weakness())
            .map(why -> "its answer cannot show a certificate to be good, as " + why)
            .or(() -> unprocessedIn(response.extensions()))
            .or(() -> unprocessedIn(single.extensions()))
            .or(() -> Freshness.prematurity(single.thisUpdate(), now));
    if (defect.isPresent()) {
      throw new BadDataException(defect.get());
    }
  }

  private static Instant lastSecondOf(
      OcspResponse response, OcspResponse.Single single, boolean isEcho, Instant now)
      throws IOException {
    Instant until = single.nextUpdate();
    if (until == null) {
      until = (isEcho ? now : single.thisUpdate()).plus(LIFE_WITHOUT_NEXT_UPDATE);
    } else if (isEcho && until.isBefore(now)) {
      // The nonce shows that it was made just now, so its date tells how slow the clock there is.
      Duration lag = Duration.between(producedAt(response), now);
      until = lag.compareTo(Freshness.CLOCK_SKEW) <= 0 ? until.plus(lag) : until;
    }
    return until.truncatedTo(ChronoUnit.SECONDS);
  }

  private static Instant producedAt(OcspResponse response) throws BadDataException {
    try {
      return DerTime.of(response.producedAt());
    } catch (IOException e) {
      throw undecodable();
    }
  }

  private OcspResponse.Single aboutTarget(OcspResponse response) throws BadDataException {
    return response.statements().stream()
        .filter(single -> single.id().names(target))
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

  private static Optional<String> unprocessedIn(ExtensionList extensions) {
    return extensions
        .unprocessed(Set.of(NONCE))
        .map(oid -> CriticalExtensions.objection("its answer", oid));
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
