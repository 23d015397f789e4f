package dev.certrealm.internal.path;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.checks.ValidityCheck;
import dev.certrealm.internal.diagnostics.Fault;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.path.Verdict.Refused;
import dev.certrealm.internal.path.Verdict.Stage;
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
  private final List<TlsLayer> contexts;

  /** Takes the contexts that ask for client certificates, as far as they are known. */
  TlsLayerTrust(List<TlsLayer> contexts) {
    this.contexts = contexts;
  }

  /** Validates again at each call, since a connection can outlive its certificates and anchors. */
  @Override
  public Verdict validate(ClientChain chain, Instant now) {
    if (!chain.request().isFromHandshake()) {
      return refuseWithoutHandshake(chain);
    }
    TlsLayer acceptedBy = chain.request().acceptedBy();
    if (acceptedBy == null) {
      return contexts.isEmpty() ? byDatesAlone(chain, now) : byAnyContext(chain, now);
    }
    Verdict verdict = acceptedBy.validate(chain, now);
    // A context from outside the settings cannot widen what they trust.
    boolean isForeign = !contexts.isEmpty() && !contexts.contains(acceptedBy);
    if (!isForeign || !(verdict instanceof Verdict.Trusted theirs)) {
      return verdict;
    }
    Verdict second = byAnyContext(chain, now);
    return second instanceof Verdict.Trusted ours && theirs.validUntil().isBefore(ours.validUntil())
        ? theirs
        : second;
  }

  private Verdict byAnyContext(ClientChain chain, Instant now) {
    Refused closest = null;
    for (TlsLayer layer : contexts) {
      Verdict verdict = layer.validate(chain, now);
      if (!(verdict instanceof Refused refused)) {
        return verdict;
      }
      closest = closest == null ? refused : closest.orCloser(refused);
    }
    return Objects.requireNonNull(closest);
  }

  private static Verdict byDatesAlone(ClientChain chain, Instant now) {
    List<ParsedCertificate> named = byIssuerName(chain, now);
    try {
      ValidityCheck.requireValid(named, now);
      return new Verdict.Trusted(List.of(chain.client()), ValidityCheck.earliestEnd(named));
    } catch (FaultException e) {
      return new Refused(Stage.VALIDATION, e.fault(), named);
    }
  }

  @Override
  public long version() {
    long version = 0;
    for (TlsLayer layer : contexts) {
      version += layer.material().version();
    }
    return version;
  }

  private static Refused refuseWithoutHandshake(ClientChain chain) {
    Fault fault =
        Fault.of(
            Reason.UNTRUSTED_ISSUER,
            "%s cannot be validated: the realm has no trust of its own, and the chain did not come"
                + " from a TLS handshake; pass the SSLSession in a server, call"
                + " trustContainerHandshake() on a filter's builder, or set the realm's"
                + " certificate_authorities",
            chain.client());
    return new Refused(Stage.ADMISSION, fault, List.of(chain.client()));
  }

  /** Follows issuer names through the intermediates, taking the longest-lived where several fit. */
  private static List<ParsedCertificate> byIssuerName(ClientChain chain, Instant now) {
    Comparator<ParsedCertificate> best =
        Comparator.comparing((ParsedCertificate intermediate) -> intermediate.isValidAt(now))
            .thenComparing(ParsedCertificate::notAfter);
    List<ParsedCertificate> named = new ArrayList<>();
    Optional<ParsedCertificate> next = Optional.of(chain.client());
    while (next.isPresent()) {
      named.add(next.get());
      next =
          chain.intermediatesNamed(next.get().issuer()).stream()
              .filter(intermediate -> named.stream().noneMatch(intermediate::isSameEntityAs))
              .max(best);
    }
    return named;
  }
}
