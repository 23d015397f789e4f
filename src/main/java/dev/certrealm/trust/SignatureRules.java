package dev.certrealm.trust;

import dev.certrealm.diagnostics.Internal;
import dev.certrealm.x509.ParsedCertificate;
import dev.certrealm.x509.SignedData;
import dev.certrealm.x509.SubjectKey;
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
    SubjectKey key = SubjectKey.of(signerPath);
    Optional<String> weakness = Algorithms.weakness(data.algorithm(), key, allowLegacyAlgorithms);
    if (weakness.isPresent() || verifier.verifies(data, key)) {
      return weakness;
    }
    return verifier
        .lackOf(data.algorithm())
        .or(() -> Optional.of("its signature does not match the key of " + signerPath.get(0)));
  }
}
