package dev.certrealm.testing;

import java.math.BigInteger;
import java.security.cert.CRLReason;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What one test CA has revoked, and the numbers of its CRLs. Thread-safe. */
final class Revocations {
  private final Map<BigInteger, Entry> entries = new LinkedHashMap<>();
  private long lastCrlNumber;

  synchronized void put(Entry entry) {
    if (entry.reason() == CRLReason.REMOVE_FROM_CRL) {
      entries.remove(entry.serialNumber());
    } else {
      entries.put(entry.serialNumber(), entry);
    }
  }

  synchronized Optional<Entry> find(BigInteger serialNumber) {
    return Optional.ofNullable(entries.get(serialNumber));
  }

  synchronized List<Entry> all() {
    return List.copyOf(entries.values());
  }

  synchronized long nextCrlNumber() {
    return ++lastCrlNumber;
  }

  /** One revoked certificate. */
  record Entry(BigInteger serialNumber, Instant time, CRLReason reason) {
    @SuppressWarnings("EnumOrdinal") // The JDK lists the reasons in the order of their codes.
    int reasonCode() {
      return reason.ordinal();
    }
  }
}
