package dev.certrealm.trust;

import dev.certrealm.diagnostics.Fault;
import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Internal;
import dev.certrealm.x509.DistinguishedName;
import dev.certrealm.x509.ParsedCertificate;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What a client sent, decoded and within the limits. It serves one call, on one thread. */
@Internal
public final class PresentedChain {

  private final ParsedCertificate client;
  private final boolean fromHandshake;
  private final List<ParsedCertificate> hints = new ArrayList<>();
  private final Map<DistinguishedName, Fault> malformedHints = new HashMap<>();
  private final Signatures signatures;
  private @Nullable TlsLayer acceptedBy;

  private PresentedChain(ParsedCertificate client, boolean fromHandshake, Verifier verifier) {
    this.signatures = new Signatures(verifier);
    this.client = client;
    this.fromHandshake = fromHandshake;
  }

  /** Decodes a chain; {@code fromHandshake} says that a TLS layer has already judged it. */
  public static PresentedChain of(
      SentChain sent, boolean fromHandshake, KnownIssuers known, Verifier verifier)
      throws FaultException {
    PresentedChain chain =
        new PresentedChain(
            ParsedCertificate.of(sent.decode(0), sent.der(0)), fromHandshake, verifier);
    for (int i = 1; i < sent.size(); i++) {
      ParsedCertificate ca = known.find(sent.der(i));
      if (ca != null) {
        chain.hints.add(ca);

      } else {
        chain.addHint(sent.decode(i), sent.der(i));
      }
    }
    return chain;
  }

  /** A hint with a broken extension is a fault only if the path needs it. */
  private void addHint(X509Certificate hint, byte[] der) {
    try {
      hints.add(ParsedCertificate.of(hint, der));
    } catch (FaultException e) {
      noteMalformed(hint, e.fault());
    }
  }

  private void noteMalformed(X509Certificate hint, Fault fault) {
    try {
      malformedHints.putIfAbsent(
          DistinguishedName.of(hint.getSubjectX500Principal().getEncoded()), fault);
    } catch (IOException unreadable) {
      // No certificate that decodes can have such a name for its issuer, so no path needs this one.
    }
  }

  /** Returns the first certificate. */
  public ParsedCertificate client() {
    return client;
  }

  /** Notes which of our TLS contexts took the chain, if one did. */
  public void noteAcceptedBy(@Nullable TlsLayer layer) {
    acceptedBy = layer;
  }

  @Nullable TlsLayer acceptedBy() {
    return acceptedBy;
  }

  boolean isFromHandshake() {
    return fromHandshake;
  }

  /** Asks about each certificate but the client's own. */
  boolean hasAny(Predicate<ParsedCertificate> test) {
    return hints.stream().anyMatch(test);
  }

  List<ParsedCertificate> hintsNamed(DistinguishedName subject) {
    List<ParsedCertificate> named = new ArrayList<>(hints);
    named.removeIf(hint -> !hint.subject().equals(subject));
    return named;
  }

  Optional<Fault> malformedHintNamed(DistinguishedName subject) {
    return Optional.ofNullable(malformedHints.get(subject));
  }

  /** Returns the signatures checked so far, which every realm shares. */
  Signatures signatures() {
    return signatures;
  }
}
