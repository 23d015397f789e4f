package dev.certrealm.internal.fetch;

import dev.certrealm.internal.crl.Crl;
import dev.certrealm.internal.crl.CrlCheck;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.status.Status;
import dev.certrealm.internal.status.StatusQuery;
import dev.certrealm.internal.status.Target;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * The CRLs at hand for one certificate. Any of them revokes, but one that its server has not served
 * lately must not keep a source that answers from being asked. Not thread-safe.
 */
final class GatheredCrls {
  private final Target target;
  private final StatusQuery query;
  private final Set<Crl> all = new LinkedHashSet<>();
  private final Set<Crl> confirmed = new HashSet<>();

  GatheredCrls(Target target, StatusQuery query) {
    this.target = target;
    this.query = query;
  }

  void addFromFiles(Collection<Crl> crls) {
    all.addAll(crls);
    confirmed.addAll(crls);
  }

  /** Adds some of the CRLs that a result holds. */
  void add(Fetcher.Result<HeldCrls> result, HeldCrls held, List<Crl> crls) {
    all.addAll(crls);
    if (result.isRecent()) {
      held.current().stream().filter(crls::contains).forEach(confirmed::add);
    }
  }

  List<Crl> all() {
    return List.copyOf(all);
  }

  Status status() throws FaultException {
    Status status = CrlCheck.statusOf(target, all, query);
    if (status instanceof Status.Good
        && confirmed.size() < all.size()
        && !(CrlCheck.statusOf(target, confirmed, query) instanceof Status.Good)
        && !query.turnsTo(StatusQuery.Resort.OVERDUE_DATA)) {
      return new Status.Unknown(List.of(Fetcher.OVERDUE));
    }
    return status;
  }
}
