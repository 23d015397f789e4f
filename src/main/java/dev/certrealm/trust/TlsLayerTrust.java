package dev.certrealm.trust;

import dev.certrealm.diagnostics.Fault;
import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.trust.Verdict.Refused;
import dev.certrealm.trust.Verdict.Stage;
import dev.certrealm.x509.ParsedCertificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * The trust of a realm that has none of its own: whatever a TLS handshake accepted, while in date.
 */
final class TlsLayerTrust implements Trust {
  private final List<TlsLayer> asking;

  /** Takes the contexts that ask for client certificates, as far as they are known. */
  TlsLayerTrust(List<TlsLayer> asking) {
    this.asking = asking;
  }

  /** A connection can outlive the certificates and the anchors that it was opened with. */
  @Override
  public Verdict judge(PresentedChain chain, Instant now) {
    if (!chain.isFromHandshake()) {
      return refuseBare(chain);
    }
    TlsLayer acceptedBy = chain.acceptedBy();
    if (acceptedBy == null) {
      return asking.isEmpty() ? byDatesAlone(chain, now) : byAnyThatAsks(chain, now);
    }
    Verdict verdict = acceptedBy.judge(chain, now);
    // A context from outside the settings cannot widen what they trust.
    boolean isForeign = !asking.isEmpty() && !asking.contains(acceptedBy);
    if (!isForeign || !(verdict instanceof Verdict.Trusted theirs)) {
      return verdict;
    }
    Verdict second = byAnyThatAsks(chain, now);
    return second instanceof Verdict.Trusted ours && theirs.validUntil().isBefore(ours.validUntil())
        ? theirs
        : second;
  }

  private Verdict byAnyThatAsks(PresentedChain chain, Instant now) {
    Refused closest = null;
    for (TlsLayer layer : asking) {
      Verdict verdict = layer.judge(chain, now);
      if (!(verdict instanceof Refused refused)) {
        return verdict;
      }
      closest = closest == null ? refused : closest.orCloser(refused);
    }
    return Objects.requireNonNull(closest);
  }

  private static Verdict byDatesAlone(PresentedChain chain, Instant now) {
    List<ParsedCertificate> named = byIssuerName(chain, now);
    try {
      Dates.requireValid(named, now);
      return new Verdict.Trusted(List.of(chain.client()), Dates.earliestEnd(named));
    } catch (FaultException e) {
      return new Refused(Stage.VALIDATION, e.fault(), named);
    }
  }

  @Override
  public List<ListedCertificate> certificates() {
    return List.of();
  }

  @Override
  public long version() {
    long version = 0;
    for (TlsLayer layer : asking) {
      version += layer.version();
    }
    return version;
  }

  private static Refused refuseBare(PresentedChain chain) {
    Fault fault =
        Fault.of(
            Reason.UNTRUSTED_ISSUER,
            "nothing vouches for %s: the realm has no trust of its own, and the chain did not come"
                + " from a TLS handshake; pass the SSLSession in a server, or set the realm's"
                + " certificate_authorities",
            chain.client());
    return new Refused(Stage.ADMISSION, fault, List.of(chain.client()));
  }

  /** Follows issuer names through the hints, taking the longest-lived where several fit. */
  private static List<ParsedCertificate> byIssuerName(PresentedChain chain, Instant now) {
    Comparator<ParsedCertificate> best =
        Comparator.comparing((ParsedCertificate hint) -> hint.isValidAt(now))
            .thenComparing(ParsedCertificate::notAfter);
    List<ParsedCertificate> named = new ArrayList<>();
    Optional<ParsedCertificate> next = Optional.of(chain.client());
    while (next.isPresent()) {
      named.add(next.get());
      next =
          chain.hintsNamed(next.get().issuer()).stream()
              .filter(hint -> named.stream().noneMatch(hint::isSameEntityAs))
              .max(best);
    }
    return named;
  }
}
