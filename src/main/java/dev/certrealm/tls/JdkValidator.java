package dev.certrealm.tls;

import java.security.GeneralSecurityException;
import java.security.Provider;
import java.security.Security;
import java.security.cert.CertPathValidator;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertPathValidatorException.BasicReason;
import java.security.cert.CertificateFactory;
import java.security.cert.PKIXParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Set;

/** Runs the JDK's own path validator for the checks that a trust manager may have skipped. */
final class JdkValidator {
  private static final String PROVIDER = "SUN";

  private JdkValidator() {}

  /**
   * A trust manager uses the first provider's validator, and Bouncy Castle's knows nothing of
   * {@code jdk.certpath.disabledAlgorithms} or of the block list.
   */
  static void requireCertPathPolicyIfReplaced(List<X509Certificate> path, Instant now)
      throws GeneralSecurityException {
    if (CertPathValidator.getInstance("PKIX").getProvider().getName().equals(PROVIDER)
        || isAbsent()) {
      return;
    }
    for (X509Certificate each : path) {
      requireUnblocked(each, now);
    }
    for (int i = 1; i < path.size(); i++) {
      X509Certificate issued = path.get(i - 1);
      try {
        validate(
            List.of(issued),
            new TrustAnchor(issued.getIssuerX500Principal(), path.get(i).getPublicKey(), null),
            now);
      } catch (CertPathValidatorException e) {
        // A link's algorithms are checked first, and our own rules have covered the rest.
        if (e.getReason() == BasicReason.ALGORITHM_CONSTRAINED) {
          throw e;
        }
      }
    }
  }

  /** An empty path fails only where its anchor is on the JDK's block list. */
  static void requireUnblocked(X509Certificate anchor, Instant now)
      throws GeneralSecurityException {
    if (!isAbsent()) {
      validate(List.of(), new TrustAnchor(anchor, null), now);
    }
  }

  private static boolean isAbsent() {
    Provider jdks = Security.getProvider(PROVIDER);
    return jdks == null || jdks.getService("CertPathValidator", "PKIX") == null;
  }

  private static void validate(List<X509Certificate> path, TrustAnchor anchor, Instant now)
      throws GeneralSecurityException {
    PKIXParameters parameters = new PKIXParameters(Set.of(anchor));
    parameters.setRevocationEnabled(false);
    parameters.setDate(Date.from(now));
    CertPathValidator.getInstance("PKIX", PROVIDER)
        .validate(
            CertificateFactory.getInstance("X.509", PROVIDER).generateCertPath(path), parameters);
  }
}
