package dev.certrealm.trust;

import dev.certrealm.x509.ParsedCertificate;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The settings that tune validation.
 *
 * @param acceptedCritical the OIDs of the extensions that may be critical though we do not read
 *     them
 */
record PathRules(
    Usages usages,
    Set<String> acceptedCritical,
    boolean allowLegacyAlgorithms,
    PolicyInputs policies,
    @Nullable Revocation revocation) {

  /** Returns how many certificates of a path, from the client's, need a revocation status. */
  int needingStatusOn(List<ParsedCertificate> path) {
    if (revocation == null) {
      return 0;
    }
    return Math.min(path.size() - 1, revocation.checksCas() ? path.size() : 1);
  }
}
