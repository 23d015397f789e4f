package dev.certrealm.tls;

import java.security.GeneralSecurityException;
import java.security.InvalidAlgorithmParameterException;
import java.security.cert.CertPathValidatorException;
import java.security.cert.CertPathValidatorException.BasicReason;
import java.security.cert.CertPathValidatorException.Reason;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.PKIXCertPathChecker;
import java.security.cert.PKIXReason;
import java.security.cert.TrustAnchor;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.net.ssl.CertPathTrustManagerParameters;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;

/**
 * The JDK's checks on a path that we have already validated. A server must pass every check of the
 * JDK's trust manager. A client must pass only the JVM's algorithm policy, and a host name check if
 * its connection has one.
 *
 * <p>No API exposes that policy, and a trust manager stops at its first error, which may be about
 * something else. So when it refuses a client, it is asked again about one link (a certificate and
 * its issuer) at a time, where an algorithm error comes first.
 */
record JdkCheck(Handshake handshake, Instant now) {
  // The last two mean that the JDK may not have got as far as the algorithms. A certificate on its
  // block list is one such case.
  private static final Set<Reason> FATAL_FOR_A_LINK =
      Set.of(
          BasicReason.ALGORITHM_CONSTRAINED, BasicReason.UNSPECIFIED, PKIXReason.NO_TRUST_ANCHOR);

  /** The path runs from the peer's certificate to the anchor. */
  void require(List<X509Certificate> path) throws GeneralSecurityException {
    JdkValidator.requireCertPathPolicyIfReplaced(path, now);
    try {
      askTrustManager(path);
    } catch (CertificateException | UnsupportedOperationException e) {
      // The JDK throws the unchecked one for a name constraint on an otherName, such as a UPN.
      if (handshake.peerIsServer() || isForAnAlgorithm(e)) {
        throw e;
      }
      // A certificate that is its own anchor has only its host name checked.
      List<PKIXCertPathChecker> checkers = askTrustManager(path.subList(0, 1));
      if (checkers.isEmpty()) {
        // This trust manager is not the JDK's, so there is no telling whether the policy holds.
        throw e;
      }
      JdkValidator.requireUnblocked(path.get(path.size() - 1), now);
      requireConnectionPolicy(path, checkers);
      requireCertPathPolicy(path);
    }
  }

  /**
   * Applies {@code jdk.tls.disabledAlgorithms} and the connection's own constraints. The JDK does
   * that last on each link, so never where it cannot check the signature, as on a brainpool curve.
   */
  private static void requireConnectionPolicy(
      List<X509Certificate> path, List<PKIXCertPathChecker> checkers)
      throws CertPathValidatorException {
    for (PKIXCertPathChecker checker : checkers) {
      checker.init(false);
      for (int i = path.size() - 2; i >= 0; i--) {
        checker.check(path.get(i), new HashSet<>());
      }
    }
  }

  /**
   * Applies {@code jdk.certpath.disabledAlgorithms} link by link, as the JDK looks at a link's
   * algorithms before all else. Only a trust manager applies a limit of {@code usage TLSClient}.
   */
  private void requireCertPathPolicy(List<X509Certificate> path) throws GeneralSecurityException {
    for (int i = 1; i < path.size(); i++) {
      X509Certificate issued = path.get(i - 1);
      X509Certificate issuer =
          StandInAnchor.of(issued.getIssuerX500Principal(), path.get(i).getPublicKey());
      try {
        askTrustManager(List.of(issued, issuer));
      } catch (CertificateException e) {
        if (isFor(e, FATAL_FOR_A_LINK)) {
          throw e;
        }
      }
    }
  }

  /** Tells whether a refusal came from the JVM's algorithm policy. */
  static boolean isForAnAlgorithm(Throwable failure) {
    return isFor(failure, Set.of(BasicReason.ALGORITHM_CONSTRAINED));
  }

  private static boolean isFor(Throwable failure, Set<Reason> reasons) {
    return failure instanceof CertPathValidatorException refusal
        ? reasons.contains(refusal.getReason())
        : failure.getCause() instanceof CertPathValidatorException cause
            && reasons.contains(cause.getReason());
  }

  /**
   * Requires the trust manager's whole check, with the host name if the connection asks for that.
   *
   * @param path from the peer's certificate to the anchor
   * @return the checkers by which the trust manager applies the connection's algorithm constraints,
   *     which no API gives
   */
  private List<PKIXCertPathChecker> askTrustManager(List<X509Certificate> path)
      throws GeneralSecurityException {
    Parameters parameters = new Parameters(path.get(path.size() - 1));
    parameters.setRevocationEnabled(false);
    parameters.setDate(Date.from(now));
    if (!handshake.peerIsServer()) {
      // We have validated policy qualifiers and critical extensions already, and an error about
      // them would stop the JDK before it has checked every algorithm.
      parameters.setPolicyQualifiersRejected(false);
      parameters.setCertPathCheckers(List.of(new AnyCriticalExtension()));
    }
    TrustManagerFactory factory = TrustManagerFactory.getInstance("PKIX");
    factory.init(new CertPathTrustManagerParameters(parameters));
    handshake
        .check()
        .run(
            (X509ExtendedTrustManager) factory.getTrustManagers()[0],
            path.toArray(X509Certificate[]::new));
    return parameters.added;
  }

  /** Parameters that note the checkers which are added to them, or to any clone of them. */
  private static final class Parameters extends PKIXBuilderParameters {
    private final List<PKIXCertPathChecker> added = new ArrayList<>();

    Parameters(X509Certificate anchor) throws InvalidAlgorithmParameterException {
      super(Set.of(new TrustAnchor(anchor, null)), null);
    }

    @Override
    public void addCertPathChecker(PKIXCertPathChecker checker) {
      added.add(checker);
      super.addCertPathChecker(checker);
    }
  }

  /** Tells the JDK that each critical extension has been dealt with. */
  private static final class AnyCriticalExtension extends PKIXCertPathChecker {
    @Override
    public void init(boolean forward) {}

    @Override
    public boolean isForwardCheckingSupported() {
      return true;
    }

    @Override
    public Set<String> getSupportedExtensions() {
      return Set.of();
    }

    @Override
    public void check(Certificate certificate, Collection<String> unresolved) {
      if (!unresolved.isEmpty()) {
        unresolved.clear();
      }
    }
  }
}
