package dev.certrealm.tls;

import java.security.GeneralSecurityException;
import java.security.InvalidAlgorithmParameterException;
import java.security.cert.Certificate;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.PKIXCertPathChecker;
import java.security.cert.TrustAnchor;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Set;
import javax.net.ssl.CertPathTrustManagerParameters;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedTrustManager;

/** Runs the JDK's trust manager on a path, with the connection of one handshake. */
record JdkTrust(Handshake handshake, Instant now) {
  /**
   * Requires the whole check, with the host name if the connection asks for that.
   *
   * @param path from the peer's certificate to the anchor
   * @return the checkers by which the trust manager applies the connection's algorithm constraints,
   *     which no API gives
   */
  List<PKIXCertPathChecker> require(List<X509Certificate> path) throws GeneralSecurityException {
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
