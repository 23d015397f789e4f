package dev.certrealm.internal.path;

import dev.certrealm.internal.input.Reloadable;
import dev.certrealm.internal.signature.Verifier;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a realm trusts. Thread-safe. */
public interface Trust {
  /** Finds and validates a path for the chain, at a whole second. */
  Verdict validate(ClientChain chain, Instant now);

  /** Returns the certificates that the realm's settings list. */
  default List<ListedCertificate> certificates() {
    return List.of();
  }

  /** Returns the CRLs in the files that the realm's settings list. */
  default List<ListedCrl> crls() {
    return List.of();
  }

  /** Returns what its revocation data is read from. */
  default List<Reloadable<?>> revocationFiles() {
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

  /** Makes the realm known to its revocation check, which may then start fetching. */
  default void startRevocation(
      Object owner, Supplier<Trust> current, Verifier verifier, Clock clock) {}

  default @Nullable RevocationCheck revocation() {
    return null;
  }

  /** Returns every listed certificate whose end matters. */
  default List<ListedCertificate> certificatesAndSigners() {
    RevocationCheck revocation = revocation();
    return revocation == null
        ? certificates()
        : Stream.concat(certificates().stream(), revocation.ocspSigners().stream()).toList();
  }
}
