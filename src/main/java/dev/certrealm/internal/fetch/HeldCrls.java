package dev.certrealm.internal.fetch;

import dev.certrealm.internal.crl.Crl;
import dev.certrealm.internal.status.RevocationData;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What one address has served: the last download, and each earlier CRL that nothing has covered.
 *
 * @param current the last that can clear a certificate, which decide when to fetch again
 * @param fault why the last download had none that can, or null if it had
 * @param conditions the headers that ask for it only if it has changed
 */
record HeldCrls(
    List<Crl> all, List<Crl> current, @Nullable String fault, Map<String, String> conditions)
    implements RevocationData<HeldCrls> {
  static final HeldCrls NONE = new HeldCrls(List.of(), List.of(), null, Map.of());

  private Optional<Crl> firstToExpire() {
    return current.stream().min(Comparator.comparing(Crl::freshUntil));
  }

  @Override
  public Instant freshUntil() {
    return firstToExpire().map(Crl::freshUntil).orElse(Instant.MIN);
  }

  @Override
  public String staleness() {
    return firstToExpire().map(Crl::staleness).orElse("it has no CRL");
  }

  @Override
  public Optional<String> shortcoming(Instant now) {
    return Optional.ofNullable(fault).or(() -> RevocationData.super.shortcoming(now));
  }

  @Override
  public long retainedBytes() {
    return all.stream().mapToLong(Crl::retainedBytes).sum();
  }

  @Override
  public boolean isNewsAfter(@Nullable HeldCrls held) {
    return held == null || !all.equals(held.all);
  }
}
