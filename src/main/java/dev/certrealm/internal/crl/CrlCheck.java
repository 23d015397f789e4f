package dev.certrealm.internal.crl;

import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.status.CrlPoint;
import dev.certrealm.internal.status.CrlSigners;
import dev.certrealm.internal.status.Freshness;
import dev.certrealm.internal.status.Status;
import dev.certrealm.internal.status.StatusQuery;
import dev.certrealm.internal.status.Target;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Works out a certificate's status from CRLs, as RFC 5280, 6.3.3, does. The RFC stops at the first
 * CRLs that cover every reason; here all are read, so that their order cannot hide a revocation.
 */
public final class CrlCheck {
  private final Target target;
  private final StatusQuery query;
  private final Map<SeriesKey, CrlSeries> series = new LinkedHashMap<>();
  private final List<String> causes = new ArrayList<>();

  private CrlCheck(Target target, StatusQuery query) {
    this.target = target;
    this.query = query;
  }

  public static Status statusOf(Target target, Collection<Crl> crls, StatusQuery query)
      throws FaultException {
    CrlCheck check = new CrlCheck(target, query);
    Set<CrlScope> listing = new HashSet<>();
    crls.stream().filter(crl -> crl.lists(target)).forEach(crl -> listing.add(crl.scope()));
    for (Crl crl : crls) {
      check.admit(crl, listing.contains(crl.scope()));
    }
    return check.decide();
  }

  private void admit(Crl crl, boolean isListedInItsScope) throws FaultException {
    Instant now = query.now();
    Instant firstUsable = Freshness.firstUsable(crl.thisUpdate());
    if (firstUsable.isAfter(now)) {
      query.reuseThrough(firstUsable.minusSeconds(1));
    }
    Consumer<String> objections = objection -> causes.add(crl + ": " + objection);
    Optional<String> foreignness = crl.foreignness(target);
    Optional<String> defect =
        foreignness.or(() -> crl.mismatch(target)).or(() -> crl.defect(query.signatures(), now));
    // One that can neither clear nor revoke is not worth the search for its signer.
    if (foreignness.isPresent() || (defect.isPresent() && !isListedInItsScope)) {
      defect.ifPresent(objections);
      return;
    }
    CrlSigners.Signer signer = query.signers().of(crl, target, objections).orElse(null);
    if (signer == null) {
      return;
    }
    defect = defect.or(() -> crl.weakness(query.signatures(), signer.key()));
    defect.ifPresent(objections);
    series
        .computeIfAbsent(
            new SeriesKey(crl.scopeFor(target), signer),
            key -> new CrlSeries(target, query.freshAt()))
        .add(crl, defect.isEmpty());
    if (crl.isFreshAt(now)) {
      query.reuseThrough(crl.freshUntil());
    }
  }

  private Status decide() {
    int covered = 0;
    Instant until = Instant.MAX;
    // The nearest misses lead the message: those that are authentic and in scope.
    List<String> nearMisses = new ArrayList<>();
    for (Map.Entry<SeriesKey, CrlSeries> each : series.entrySet()) {
      Optional<Status.Revoked> revocation = each.getValue().revocation();
      if (revocation.isPresent()) {
        return revocation.get();
      }
      CrlScope scope = each.getKey().scope();
      Status standing = each.getKey().signer().standing();
      Status freshness = each.getValue().freshness(query.fetchesCrls());
      if (freshness instanceof Status.Unknown stale) {
        nearMisses.addAll(stale.causes());
      } else if (standing instanceof Status.Unknown doubt) {
        nearMisses.addAll(doubt.causes());
      } else if (freshness instanceof Status.Good fresh && standing instanceof Status.Good signer) {
        covered |= scope.reasonsFor(target);
        until = Collections.min(List.of(until, query.plusGrace(fresh.until()), signer.until()));
      }
    }
    if (covered == CrlPoint.ALL_REASONS) {
      return new Status.Good(until);
    } else if (!until.equals(Instant.MAX)) {
      nearMisses.add("the usable CRLs cover only some reasons for revocation");
    }
    nearMisses.addAll(causes);
    return new Status.Unknown(nearMisses);
  }

  /** A CA with two keys may keep a list for each, so one key's list never replaces the other's. */
  private record SeriesKey(CrlScope scope, CrlSigners.Signer signer) {}
}
