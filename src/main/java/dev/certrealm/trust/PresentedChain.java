package dev.certrealm.trust;

import dev.certrealm.diagnostics.Fault;
import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Internal;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.x509.ParsedCertificate;
import java.security.cert.Certificate;
import java.security.cert.CertificateEncodingException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.security.auth.x500.X500Principal;
import org.jspecify.annotations.Nullable;

/** What a client sent, decoded and within the limits. It serves one call, on one thread. */
@Internal
public final class PresentedChain {
  private static final int MOST_CERTIFICATES = 16;
  private static final int MOST_BYTES = 64 * 1024;

  private final ParsedCertificate client;
  private final boolean fromHandshake;
  private final List<ParsedCertificate> hints = new ArrayList<>();
  private final Map<X500Principal, Fault> malformedHints = new HashMap<>();
  private final Signatures signatures = new Signatures();

  private PresentedChain(ParsedCertificate client, boolean fromHandshake) {
    this.client = client;
    this.fromHandshake = fromHandshake;
  }

  /** Decodes a chain; {@code fromHandshake} says that a TLS layer has already judged it. */
  public static PresentedChain of(List<? extends @Nullable Certificate> sent, boolean fromHandshake)
      throws FaultException {
    if (sent.isEmpty()) {
      throw new FaultException(
          Reason.NO_CERTIFICATE,
          "the client presented no certificate; check that the server asks for one, and that the"
              + " client holds one from a CA that the server names");
    }
    if (sent.size() > MOST_CERTIFICATES) {
      throw new FaultException(
          Reason.LIMIT_EXCEEDED,
          "the client presented %d certificates, over the limit of %d; have it send only its own"
              + " and the CAs above it",
          sent.size(),
          MOST_CERTIFICATES);
    }
    List<X509Certificate> certificates = new ArrayList<>();
    for (Certificate certificate : sent) {
      certificates.add(withinLimit(certificate, certificates.size() + 1));
    }
    PresentedChain chain =
        new PresentedChain(ParsedCertificate.of(certificates.get(0)), fromHandshake);
    certificates.stream().skip(1).distinct().forEach(chain::addHint);
    return chain;
  }

  private static X509Certificate withinLimit(@Nullable Certificate certificate, int position)
      throws FaultException {
    if (!(certificate instanceof X509Certificate x509)) {
      throw new FaultException(
          Reason.MALFORMED,
          "entry %d of the chain is %s; pass X.509 certificates only",
          position,
          certificate == null ? "null" : "not an X.509 certificate");
    }
    int size;
    try {
      size = x509.getEncoded().length;
    } catch (CertificateEncodingException | RuntimeException e) {
      throw new FaultException(
          Reason.MALFORMED, "entry %d of the chain has no DER encoding; send it again", position);
    }
    if (size > MOST_BYTES) {
      throw new FaultException(
          Reason.LIMIT_EXCEEDED,
          "certificate %d of the chain has %d bytes, over the limit of 64 KiB; have a smaller one"
              + " issued",
          position,
          size);
    }
    return x509;
  }

  /** A broken hint is a fault only if the path needs it. */
  private void addHint(X509Certificate hint) {
    try {
      hints.add(ParsedCertificate.of(hint));
    } catch (FaultException e) {
      malformedHints.putIfAbsent(hint.getSubjectX500Principal(), e.fault());
    }
  }

  /** Returns the first certificate. */
  public ParsedCertificate client() {
    return client;
  }

  boolean isFromHandshake() {
    return fromHandshake;
  }

  List<ParsedCertificate> hintsNamed(X500Principal subject) {
    return hints.stream().filter(hint -> hint.subject().equals(subject)).toList();
  }

  Optional<Fault> malformedHintNamed(X500Principal subject) {
    return Optional.ofNullable(malformedHints.get(subject));
  }

  /** Returns the signatures checked so far, which every realm shares. */
  Signatures signatures() {
    return signatures;
  }
}
