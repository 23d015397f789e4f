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
  private final RevocationContext context;
  private final List<StatusSource> sources;
  private final Duration grace;
  private final CrlSigners signers;
  private Instant reusableUntil = Instant.MAX;

  private final boolean checksCas;
  private final boolean isLastResort;
  private boolean hasLastResort;

  /** Starts with the data that is fresh, and that its source has served lately. */
  public StatusQuery(RevocationContext context, List<StatusSource> sources, boolean checksCas) {
    this(context, sources, checksCas, false, Duration.ZERO);
  }

  private StatusQuery(
      RevocationContext context,
      List<StatusSource> sources,
      boolean checksCas,
      boolean isLastResort,
      Duration grace) {
    this.checksCas = checksCas;
    this.isLastResort = isLastResort;
    this.grace = grace;
    this.context = context;
    this.sources = sources;
    this.signers = new CrlSigners(context, checksCas, this);
  }

  /**
   * Returns a query for when no source knows. It takes overdue data, counts data as fresh for a
   * period past its next update, and waits for servers that were slow before.
   */
  public StatusQuery asLastResort(Duration period) {
    return new StatusQuery(context, sources, checksCas, true, period);
  }

  public boolean isLastResort() {
    return isLastResort;
  }

  /** Notes that something was passed over which a last resort would use. */
  public void noteLastResort() {
    hasLastResort = true;
  }

  public boolean hasLastResort() {
    return hasLastResort;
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
