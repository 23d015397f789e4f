package dev.certrealm.trust;

import dev.certrealm.diagnostics.Internal;
import dev.certrealm.x509.ParsedCertificate;
import java.security.PublicKey;
import java.util.List;
import java.util.Optional;

/**
 * How a realm checks the signatures on revocation data. Thread-safe, and equal where the checks
 * are, so that what one realm has checked is shared only with its like.
 */
@Internal
public record SignatureRules(boolean allowLegacyAlgorithms, Verifier verifier) {
  /** Says why the data does not count as signed by the first certificate of a path. */
  public Optional<String> objection(SignedData data, List<ParsedCertificate> signerPath) {
    PublicKey key = keyOf(signerPath);
    Optional<String> weakness = Algorithms.weakness(data.algorithm(), key, allowLegacyAlgorithms);
    return weakness.isPresent() || verifier.verifies(data, key)
        ? weakness
        : Optional.of("its signature does not match the key of " + signerPath.get(0));
  }

  /** Returns the key of a path's first certificate, with any parameters that it inherits. */
  public static PublicKey keyOf(List<ParsedCertificate> path) {
    return Algorithms.completeKey(path);
  }
}
