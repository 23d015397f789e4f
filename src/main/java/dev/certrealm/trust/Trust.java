package dev.certrealm.trust;

import dev.certrealm.diagnostics.Internal;
import java.time.Instant;
import java.util.List;

/** What a realm trusts. Thread-safe. */
@Internal
public interface Trust {
  /** Judges a chain at a whole second. */
  Verdict judge(PresentedChain chain, Instant now);

  /** Returns the certificates that the realm's settings list. */
  List<ListedCertificate> certificates();

  /** Returns the CRLs in the files that the realm's settings list. */
  default List<ListedCrl> crls() {
    return List.of();
  }

  /** Says what its settings admit that those of a TLS context refuse, and how to mend each. */
  default List<String> admitsBeyond(Trust context) {
    return List.of();
  }

  /** Says what in its settings is likely to be a mistake. */
  default List<String> warningsAt(Instant now) {
    return List.of();
  }

  /**
   * Returns a number that grows whenever a verdict may have changed for a cause other than time.
   */
  long version();
}
