package dev.certrealm.internal.crl;

import dev.certrealm.internal.status.Status;
import dev.certrealm.internal.status.Target;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The authentic issues of one list, complete and delta, as they bear on one certificate. */
final class CrlSeries {
  private final Target target;
  private final Instant now;
  private final List<Crl> issues = new ArrayList<>();
  private final List<Crl> sound = new ArrayList<>();

  CrlSeries(Target target, Instant now) {
    this.target = target;
    this.now = now;
  }

  /** An issue that is not sound can revoke, but can neither clear nor lift a sound one's entry. */
  void add(Crl crl, boolean isSound) {
    issues.add(crl);
    if (isSound) {
      sound.add(crl);
    }
  }

  /** Returns an entry that no later issue has lifted, however stale (RFC 5280, 6.3.3 i to k). */
  Optional<Status.Revoked> revocation() {
    for (Crl crl : newestFirst(issues)) {
      Optional<CrlEntries.Entry> entry = crl.entryFor(target).filter(found -> !found.isRemoval());
      if (entry.isPresent() && issues.stream().noneMatch(later -> overrules(later, crl))) {
        return entry.map(found -> new Status.Revoked(found.date(), found.reason(), crl.toString()));
      }
    }
    return Optional.empty();
  }

  /** Tells whether one issue's word on the certificate takes the place of another's. */
  private boolean overrules(Crl later, Crl earlier) {
    if ((earlier.isFreshAt(now) && !later.isFreshAt(now))
        || (sound.contains(earlier) && !sound.contains(later))) {
      return false;
    } else if (!later.isDelta() || earlier.isDelta()) {
      return later.covers(earlier);
    }
    // Only the last delta on a complete CRL counts, and its silence leaves an entry as it is.
    return later.isLaterThan(earlier)
        && later.reachesBackTo(earlier)
        && later.entryFor(target).isPresent()
        && issues.stream()
            .noneMatch(last -> last.isLaterThan(later) && last.reachesBackTo(earlier));
  }

  /**
   * Returns how long it clears what it does not list, or why it does not.
   *
   * @param fetchesDeltas whether a delta at an HTTP address should be at hand
   */
  Status freshness(boolean fetchesDeltas) {
    List<Crl> fresh = sound.stream().filter(crl -> crl.isFreshAt(now)).toList();
    boolean hasBase =
        sound.stream()
            .filter(crl -> !crl.isDelta() && !(fetchesDeltas && lacksDelta(crl, fresh)))
            .anyMatch(crl -> fresh.contains(crl) || isKeptFresh(crl, fresh));
    if (!hasBase) {
      return new Status.Unknown(
          newestFirst(sound).stream().map(crl -> crl + ": " + shortcoming(crl)).toList());
    }
    return new Status.Good(
        fresh.stream()
            .filter(crl -> fresh.stream().noneMatch(later -> replaces(later, crl)))
            .map(Crl::freshUntil)
            .min(Comparator.naturalOrder())
            .orElse(now));
  }

  /** Blocking the delta, or the base that the last delta builds on, must not hide what it lists. */
  private boolean lacksDelta(Crl base, List<Crl> fresh) {
    return !base.deltaAddresses(target).isEmpty()
        && fresh.stream()
            .filter(delta -> delta.reachesBackTo(base))
            .allMatch(
                delta ->
                    fresh.stream().anyMatch(next -> next.isDelta() && next.isLaterThan(delta)));
  }

  /** RFC 5280, 6.3.3 a 1 i: where deltas are announced, a fresh one renews a stale base. */
  private boolean isKeptFresh(Crl base, List<Crl> fresh) {
    return !(base.deltaPoints().isEmpty() && target.deltaPoints().isEmpty())
        && fresh.stream().anyMatch(delta -> delta.reachesBackTo(base) && delta.isLaterThan(base));
  }

  private static boolean replaces(Crl later, Crl earlier) {
    return later.isLaterThan(earlier) && (earlier.isDelta() || !later.isDelta());
  }

  private String shortcoming(Crl crl) {
    if (!crl.isFreshAt(now)) {
      return crl.staleness();
    }
    return crl.isDelta()
        ? "the complete CRL that it builds on is missing"
        : "no fresh delta CRL that builds on it is at hand";
  }

  private static List<Crl> newestFirst(List<Crl> crls) {
    return crls.stream().sorted(Comparator.comparing(Crl::thisUpdate).reversed()).toList();
  }
}
