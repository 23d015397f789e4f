package dev.certrealm.internal.fetch;

import dev.certrealm.internal.crl.Crl;
import dev.certrealm.internal.status.RevocationData;
import dev.certrealm.internal.status.Target;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one address has served: the last download, and each earlier CRL that nothing has covered.
 *
 * @param current the last that can clear a certificate, which decide when to fetch again
 * @param fault why the last download had none that can, or null if it had
 * @param conditions the headers that ask for it only if it has changed
 * @param unverified stored CRLs that could not be verified when they were read. Their signer may
 *     yet be shown, or the provider recover, so each is tried again for a certificate that it lists
 */
record HeldCrls(
    List<Crl> all,
    List<Crl> current,
    @Nullable String fault,
    Map<String, String> conditions,
    List<Crl> unverified)
    implements RevocationData<HeldCrls> {
  static final HeldCrls NONE = new HeldCrls(List.of(), List.of(), null, Map.of(), List.of());

  HeldCrls withUnverified(Stream<Crl> crls) {
    return new HeldCrls(all, current, fault, conditions, crls.toList());
  }

  /** Returns those that the certificate's status may rest on. */
  List<Crl> concerning(Target target) {
    return Stream.concat(all.stream(), unverified.stream().filter(crl -> crl.lists(target)))
        .toList();
  }

  /** The verified ones come first, as a restart reads only so many. */
  List<Crl> toStore() {
    return Stream.concat(all.stream(), unverified.stream()).toList();
  }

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
    return toStore().stream().mapToLong(Crl::retainedBytes).sum();
  }

  @Override
  public boolean isNewsAfter(@Nullable HeldCrls held) {
    return held == null || !all.equals(held.all);
  }
}
