package dev.certrealm.internal.status;

import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.path.RevocationContext;
import dev.certrealm.internal.signature.SignatureRules;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Asks the sources about the certificates on one path, and about the signers of their data. */
public final class StatusQuery {
  /**
   * What a query turns to. Each is tried only once those before it have left the status unknown.
   */
  public enum Resort {
    RECENT_DATA,
    OVERDUE_DATA,
    SLOW_SERVERS
  }

  private final RevocationContext context;
  private final List<StatusSource> sources;
  private final Duration grace;
  private final CrlSigners signers;
  private Instant reusableUntil = Instant.MAX;

  private final boolean checksCas;
  private final Resort resort;
  private boolean hasPassedOver;
  private boolean isUnfinished;

  /** Starts with the data that is fresh, and that its source has served lately. */
  public StatusQuery(RevocationContext context, List<StatusSource> sources, boolean checksCas) {
    this(context, sources, checksCas, Resort.RECENT_DATA, Duration.ZERO);
  }

  private StatusQuery(
      RevocationContext context,
      List<StatusSource> sources,
      boolean checksCas,
      Resort resort,
      Duration grace) {
    this.checksCas = checksCas;
    this.resort = resort;
    this.grace = grace;
    this.context = context;
    this.sources = sources;
    this.signers = new CrlSigners(context, checksCas, this);
  }

  /** Finds a status by each resort in turn. */
  public Status statusByAnyResort(Target target) throws FaultException {
    isUnfinished = false;
    Status first = statusOf(target);
    Status status = first;
    for (Resort next : List.of(Resort.OVERDUE_DATA, Resort.SLOW_SERVERS)) {
      if (status instanceof Status.Unknown && hasPassedOver) {
        StatusQuery query = new StatusQuery(context, sources, checksCas, next, Duration.ZERO);
        status = query.statusOf(target);
        reuseThrough(query.reusableUntil);
        isUnfinished |= query.isUnfinished;
        status = isUnfinished && status instanceof Status.Good ? first : status;
      }
    }
    return status;
  }

  /** Finds a status by data that is stale by no more than the period. */
  public Status statusWithGrace(Target target, Duration period) throws FaultException {
    return new StatusQuery(context, sources, checksCas, Resort.SLOW_SERVERS, period)
        .statusOf(target);
  }

  /** Tells whether this query turns to a resort, and else notes that a later one could. */
  public boolean turnsTo(Resort wanted) {
    boolean turns = resort.compareTo(wanted) >= 0;
    hasPassedOver |= !turns;
    return turns;
  }

  /** Notes that a source has not failed, but was not heard out. Overdue data then clears nobody. */
  public void noteUnfinished() {
    isUnfinished = true;
  }

  /** Asks in order until one knows. A later source is heard only if it holds a revocation. */
  public Status statusOf(Target target) throws FaultException {
    return target.needsNoStatus() ? statusByCrls(target) : ask(sources, target);
  }

  /** Asks about a certificate that no OCSP responder can speak for. */
  public Status statusByCrls(Target target) throws FaultException {
    return ask(
        sources.stream().filter(source -> source.kind() != StatusSource.Kind.OCSP).toList(),
        target);
  }

  public boolean fetchesCrls() {
    return sources.stream().anyMatch(source -> source.kind() == StatusSource.Kind.FETCHED_CRLS);
  }

  private Status ask(List<StatusSource> asked, Target target) throws FaultException {
    Set<String> told = new HashSet<>();
    List<String> causes = new ArrayList<>();
    Status good = null;
    for (StatusSource source : asked) {
      if (good != null && !source.holdsRevocationOf(target, this)) {
        continue;
      }
      Status status = source.statusOf(target, this);
      if (status instanceof Status.Revoked) {
        return status;
      } else if (status instanceof Status.Unknown unknown) {
        // Shortened for each source, so that one's many causes cannot crowd out another's.
        List<String> untold = unknown.causes().stream().filter(told::add).toList();
        if (!untold.isEmpty()) {
          causes.add(new Status.Unknown(untold).text());
        }
      } else if (good == null) {
        good = status;
      }
    }
    if (good != null) {
      return good;
    }
    return target.needsNoStatus() ? Status.Good.UNBOUNDED : new Status.Unknown(causes);
  }

  public Instant now() {
    return context.now();
  }

  /** Returns the second at which data must still be fresh to clear a certificate. */
  public Instant freshAt() {
    return now().minus(grace);
  }

  /** Returns the last second in which data that is fresh through the given one can clear. */
  public Instant plusGrace(Instant freshUntil) {
    return freshUntil.plus(grace);
  }

  public Duration elapsed() {
    return context.elapsed();
  }

  public SignatureRules signatures() {
    return context.signatures();
  }

  public CrlSigners signers() {
    return signers;
  }

  /** Notes that after this second, asking again could give another answer or start a refresh. */
  public void reuseThrough(Instant second) {
    reusableUntil = Freshness.earlier(reusableUntil, second.isBefore(now()) ? now() : second);
  }

  public Instant reusableUntil() {
    return reusableUntil;
  }
}
