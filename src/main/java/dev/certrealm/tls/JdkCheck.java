package dev.certrealm.tls;

import java.security.GeneralSecurityException;
import java.security.InvalidAlgorithmParameterException;
import java.security.cert.CertPathValidator;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertPathValidatorException.BasicReason;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.PKIXCertPathChecker;
import java.security.cert.PKIXParameters;
import java.security.cert.TrustAnchor;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Date;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.net.ssl.CertPathTrustManagerParameters;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;

/**
 * What the JDK adds to our own verdict on a path. A server must pass its whole trust manager, which
 * checks the host name. A client must pass only the JVM's algorithm policy.
 *
 * <p>No API gives that policy, and a trust manager stops at its first objection, which may be to
 * something else. But it applies a connection's policy by adding a checker to the parameters that
 * it was given, so that checker is kept, and run alone.
 */
final class JdkCheck {
  private JdkCheck() {}

  /** The path runs from the peer's certificate to the anchor. */
  static void require(List<X509Certificate> path, Handshake handshake, Instant now)
      throws GeneralSecurityException {
    Parameters parameters = new Parameters(path.get(path.size() - 1), now);
    TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
    factory.init(new CertPathTrustManagerParameters(parameters));
    try {
      handshake
          .check()
          .run(
              (X509ExtendedTrustManager) factory.getTrustManagers()[0],
              path.toArray(X509Certificate[]::new));
    } catch (CertificateException e) {
      // With no checker to run, the policy is not known to hold, so the refusal stands.
      if (handshake.peerIsServer() || parameters.added.isEmpty()) {
        throw e;
      }
      requirePolicy(path, parameters.added, now);
    }
  }

  private static void requirePolicy(
      List<X509Certificate> path, List<PKIXCertPathChecker> checkers, Instant now)
      throws GeneralSecurityException {
    for (PKIXCertPathChecker checker : checkers) {
      checker.init(false);
      for (int i = path.size() - 2; i >= 0; i--) {
        checker.check(path.get(i), new HashSet<>());
      }
    }
    for (int i = 1; i < path.size(); i++) {
      requireCertPathPolicy(path.get(i - 1), path.get(i), now);
    }
  }

  /**
   * Applies {@code jdk.certpath.disabledAlgorithms} to one link, and so to the anchor's key too.
   * The JDK's validator looks at algorithms first, so no other objection can hide that one.
   */
  private static void requireCertPathPolicy(
      X509Certificate certificate, X509Certificate issuer, Instant now)
      throws GeneralSecurityException {
    // Without its certificate, the issuer is not passed over for a key identifier that differs.
    TrustAnchor anchor =
        new TrustAnchor(certificate.getIssuerX500Principal(), issuer.getPublicKey(), null);
    PKIXParameters parameters = new PKIXParameters(Set.of(anchor));
    parameters.setRevocationEnabled(false);
    parameters.setDate(Date.from(now));
    try {
      CertPathValidator.getInstance("PKIX")
          .validate(
              CertificateFactory.getInstance("X.509").generateCertPath(List.of(certificate)),
              parameters);
    } catch (CertPathValidatorException e) {
      if (e.getReason() == BasicReason.ALGORITHM_CONSTRAINED) {
        throw e;
      }
    }
  }

  /** Parameters that note the checkers which are added to them, or to any clone of them. */
  private static final class Parameters extends PKIXBuilderParameters {
    private final List<PKIXCertPathChecker> added = new ArrayList<>();

    Parameters(X509Certificate anchor, Instant now) throws InvalidAlgorithmParameterException {
      super(Set.of(new TrustAnchor(anchor, null)), null);
      setRevocationEnabled(false);
      setDate(Date.from(now));
    }

    @Override
    public void addCertPathChecker(PKIXCertPathChecker checker) {
      added.add(checker);
      super.addCertPathChecker(checker);
    }
  }
}
