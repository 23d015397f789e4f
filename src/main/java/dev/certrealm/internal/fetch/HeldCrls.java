package dev.certrealm.internal.fetch;

import dev.certrealm.internal.crl.Crl;
import dev.certrealm.internal.status.RevocationData;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one address has served: the last CRL, and each earlier one that nothing has covered since.
 *
 * @param all the last among them, which alone decides when to fetch again
 */
record HeldCrls(List<Crl> all) implements RevocationData<HeldCrls> {
  Crl last() {
    return all.get(all.size() - 1);
  }

  @Override
  public Instant freshUntil() {
    return last().freshUntil();
  }

  @Override
  public String staleness() {
    return last().staleness();
  }

  @Override
  public long retainedBytes() {
    return all.stream().mapToLong(Crl::retainedBytes).sum();
  }

  @Override
  public boolean isNewsAfter(@Nullable HeldCrls held) {
    return held == null || held.all.stream().allMatch(last()::isNewsAfter);
  }
}
