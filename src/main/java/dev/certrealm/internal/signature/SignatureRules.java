package dev.certrealm.internal.signature;

import dev.certrealm.internal.cert.KeyAlgorithm;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.cert.SignatureAlgorithm;
import dev.certrealm.internal.cert.SignedData;
import dev.certrealm.internal.cert.SubjectKey;
import java.util.List;
import java.util.Optional;

/**
 * How a realm checks the signatures on revocation data. Authentic data can revoke; to clear, its
 * signature must also be strong enough for the realm. Thread-safe.
 */
public record SignatureRules(boolean allowLegacyAlgorithms, boolean allowSha1, Verifier verifier) {
  /**
   * Says why the data does not count as signed by the first certificate of a path.
   *
   * @throws ProviderOutageException if that cannot be told now
   */
  public Optional<String> objection(SignedData data, List<ParsedCertificate> signerPath) {
    SubjectKey key = SubjectKey.of(signerPath);
    Optional<String> broken =
        AlgorithmPolicy.weakness(data.algorithm(), true)
            .or(() -> AlgorithmPolicy.weakness(key, true));
    if (broken.isPresent() || isSignedBy(data, key)) {
      return broken;
    }
    return verifier
        .lackOf(data.algorithm())
        .or(() -> Optional.of("its signature does not match the key of " + signerPath.get(0)));
  }

  private boolean isSignedBy(SignedData data, SubjectKey key) {
    Verifier.Outcome outcome = verifier.check(data, key);
    if (outcome == Verifier.Outcome.OUTAGE) {
      throw new ProviderOutageException();
    }
    return outcome == Verifier.Outcome.VALID;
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
