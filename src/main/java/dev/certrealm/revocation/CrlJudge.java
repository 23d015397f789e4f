package dev.certrealm.revocation;

import dev.certrealm.diagnostics.FaultException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Works out a certificate's status from CRLs, as RFC 5280, 6.3.3, does. The RFC stops at the first
 * CRLs that cover every reason; here all are read, so that their order cannot hide a revocation.
 */
final class CrlJudge {
  private final Target target;
  private final Inquiry inquiry;
  private final Map<SeriesKey, CrlSeries> series = new LinkedHashMap<>();
  private final List<String> causes = new ArrayList<>();

  private CrlJudge(Target target, Inquiry inquiry) {
    this.target = target;
    this.inquiry = inquiry;
  }

  static Status statusOf(Target target, Collection<Crl> crls, Inquiry inquiry)
      throws FaultException {
    CrlJudge judge = new CrlJudge(target, inquiry);
    for (Crl crl : crls) {
      judge.admit(crl);
    }
    return judge.decide();
  }

  private void admit(Crl crl) throws FaultException {
    Instant now = inquiry.now();
    Instant firstUsable = Freshness.firstUsable(crl.thisUpdate());
    if (firstUsable.isAfter(now)) {
      inquiry.reuseThrough(firstUsable.minusSeconds(1));
    }
    Consumer<String> objections = objection -> causes.add(crl + ": " + objection);
    Optional<String> objection = crl.objection(target, now);
    if (objection.isPresent()) {
      objections.accept(objection.get());
      return;
    }
    Optional<CrlSigners.Signer> signer = inquiry.signers().of(crl, target, objections);
    if (signer.isPresent()) {
      series
          .computeIfAbsent(
              new SeriesKey(crl.scope(), signer.get()), key -> new CrlSeries(target, now))
          .add(crl);
      if (crl.isFreshAt(now)) {
        inquiry.reuseThrough(crl.freshUntil());
      }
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
      Status freshness = each.getValue().freshness(inquiry.fetchesCrls());
      if (freshness instanceof Status.Unknown stale) {
        nearMisses.addAll(stale.causes());
      } else if (standing instanceof Status.Unknown doubt) {
        nearMisses.addAll(doubt.causes());
      } else if (freshness instanceof Status.Good fresh && standing instanceof Status.Good signer) {
        covered |= scope.reasonsFor(target);
        until = Collections.min(List.of(until, fresh.until(), signer.until()));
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
