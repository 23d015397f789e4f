package dev.certrealm.internal.signature;

import dev.certrealm.internal.cert.KeyAlgorithm;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.cert.SignatureAlgorithm;
import dev.certrealm.internal.cert.SignedData;
import dev.certrealm.internal.cert.SubjectKey;
import dev.certrealm.internal.signature.Verifier.Outcome;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * How a realm checks the signatures on revocation data. Authentic data can revoke; to clear, its
 * signature must also be strong enough for the realm. Thread-safe.
 */
public record SignatureRules(boolean allowLegacyAlgorithms, boolean allowSha1, Verifier verifier) {
  /** Says why the data does not count as signed by the first certificate of a path. */
  public Optional<String> objection(SignedData data, List<ParsedCertificate> signerPath) {
    return objection(data, signerPath, key -> verifier.check(data, key));
  }

  /** Says the same, for a caller that remembers how its checks ended. */
  public Optional<String> objection(
      SignedData data, List<ParsedCertificate> signerPath, Function<SubjectKey, Outcome> check) {
    SubjectKey key = SubjectKey.of(signerPath);
    Optional<String> broken =
        AlgorithmPolicy.weakness(data.algorithm(), true)
            .or(() -> AlgorithmPolicy.weakness(key, true));
    if (broken.isPresent()) {
      return broken;
    }
    Outcome outcome = check.apply(key);
    if (outcome == Outcome.VALID) {
      return Optional.empty();
    } else if (outcome == Outcome.OUTAGE) {
      return Optional.of(Verifier.OUTAGE_TEXT);
    }
    return verifier
        .lackOf(data.algorithm())
        .or(() -> Optional.of("its signature does not match the key of " + signerPath.get(0)));
  }

  /** Says why data with such a signature clears nobody, even if it is authentic. */
  public Optional<String> weakness(SignatureAlgorithm algorithm, SubjectKey key) {
    return weakness(algorithm).or(() -> AlgorithmPolicy.weakness(key, allowLegacyAlgorithms));
  }

  /** Says why it clears nobody, whatever the key. */
  public Optional<String> weakness(SignatureAlgorithm algorithm) {
    boolean isOnlySha1 = algorithm.digest().equals("SHA1") && algorithm.key() != KeyAlgorithm.DSA;
    return isOnlySha1
        ? AlgorithmPolicy.weakness(algorithm, allowLegacyAlgorithms || allowSha1)
            .map(why -> why.replace("allow_legacy", "revocation.allow_sha1 or allow_legacy"))
        : AlgorithmPolicy.weakness(algorithm, allowLegacyAlgorithms);
  }
}
