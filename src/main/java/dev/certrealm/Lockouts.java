package dev.certrealm;

import dev.certrealm.internal.path.HeldCertificate;
import dev.certrealm.internal.path.HeldCertificate.Use;
import dev.certrealm.internal.path.RevocationCheck;
import dev.certrealm.internal.realm.Realm;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Finds what keeps every client of a realm or a TLS context out. */
final class Lockouts {
  private Lockouts() {}

  static List<String> in(List<Realm> realms, List<HeldCertificate> held, Instant now) {
    List<String> causes = new ArrayList<>();
    held.stream()
        .collect(
            Collectors.groupingBy(HeldCertificate::owner, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (owner, certificates) -> {
              if (areAllOutOfDate(certificates, Set.of(Use.ANCHOR, Use.PINNED), now)) {
                causes.add(owner + ": none of the certificates that it trusts is in date");
              }
              if (areAllOutOfDate(certificates, Set.of(Use.OWN), now)) {
                causes.add(owner + ": none of its own certificates is in date");
              }
            });
    for (Realm realm : realms) {
      RevocationCheck revocation = realm.trust().get().revocation();
      if (revocation != null && revocation.clearsNobody(now)) {
        causes.add(
            "realms."
                + realm.name()
                + ": it has no fresh CRL, and so refuses every client that needs one");
      }
    }
    return causes;
  }

  private static boolean areAllOutOfDate(
      List<HeldCertificate> certificates, Set<Use> uses, Instant now) {
    List<HeldCertificate> used =
        certificates.stream().filter(each -> uses.contains(each.use())).toList();
    return !used.isEmpty() && used.stream().noneMatch(each -> each.isValidAt(now));
  }
}
