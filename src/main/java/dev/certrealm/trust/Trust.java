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
}
