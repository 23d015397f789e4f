package dev.certrealm.internal.signature;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.cert.SignedData;
import dev.certrealm.internal.cert.SubjectKey;
import java.util.List;
import java.util.Optional;

/**
 * How a realm checks the signatures on revocation data. Thread-safe. Realms share the result of a
 * check only if their rules are equal.
 */
public record SignatureRules(boolean allowLegacyAlgorithms, Verifier verifier) {
  /** Says why the data does not count as signed by the first certificate of a path. */
  public Optional<String> objection(SignedData data, List<ParsedCertificate> signerPath) {
    SubjectKey key = SubjectKey.of(signerPath);
    Optional<String> weakness =
        AlgorithmPolicy.weakness(data.algorithm(), key, allowLegacyAlgorithms);
    if (weakness.isPresent() || verifier.verifies(data, key)) {
      return weakness;
    }
    return verifier
        .lackOf(data.algorithm())
        .or(() -> Optional.of("its signature does not match the key of " + signerPath.get(0)));
  }
}
