package dev.certrealm.internal.fetch;

import dev.certrealm.internal.crl.Crl;
import dev.certrealm.internal.path.SourceState;
import dev.certrealm.internal.signature.ProviderOutageException;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Tells operators which of the listed CRLs can clear nobody.
 *
 * @param all those of every listed file and address
 * @param checks one for each set of signature rules among the realms that share them
 */
record CrlHealth(List<Crl> all, List<CrlMerge> checks, Instant second) {
  /** Says why it clears nobody in any of the realms. */
  Optional<String> problemOf(Crl crl) {
    if (!crl.isFreshAt(second)) {
      return Optional.of(crl.staleness());
    }
    try {
      return checks.stream()
          .map(check -> check.faultOf(crl))
          .reduce((first, next) -> next.isEmpty() ? next : first)
          .flatMap(fault -> fault);
    } catch (ProviderOutageException e) {
      return Optional.of(ProviderOutageException.CAUSE);
    }
  }

  /** Returns those that are in use, and those that are all that one of the realms' CAs has. */
  Stream<Crl> relevantIn(HeldCrls held) {
    return Stream.concat(held.current().stream(), lastOfTheirCas(held));
  }

  /** A fetch succeeds if any CRL in its bundle can be used, so its state lacks the others. */
  SourceState completing(SourceState fetch, HeldCrls held) {
    String problem =
        Optional.ofNullable(fetch.problem())
            .or(
                () ->
                    lastOfTheirCas(held)
                        .flatMap(
                            crl ->
                                problemOf(crl)
                                    .map(why -> "the CRL from " + crl.issuer() + ": " + why)
                                    .stream())
                        .findFirst())
            .orElse(null);
    return new SourceState(
        fetch.name(),
        fetch.updatedAt(),
        relevantIn(held)
            .map(Crl::freshUntil)
            .filter(Instant.MIN::isBefore)
            .min(Comparator.naturalOrder())
            .orElse(null),
        problem == null ? fetch.lastFault() : problem,
        problem);
  }

  private Stream<Crl> lastOfTheirCas(HeldCrls held) {
    return held.all().stream()
        .filter(crl -> !held.current().contains(crl))
        .filter(crl -> checks.stream().anyMatch(check -> check.knowsIssuerOf(crl)))
        .filter(
            crl ->
                all.stream()
                    .filter(other -> other.issuer().equals(crl.issuer()))
                    .allMatch(other -> problemOf(other).isPresent()));
  }
}
