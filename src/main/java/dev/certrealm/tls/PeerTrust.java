package dev.certrealm.tls;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.path.AnchoredTrust;
import dev.certrealm.internal.path.CertificateIndex;
import dev.certrealm.internal.path.ClientChain;
import dev.certrealm.internal.path.ClientRequest;
import dev.certrealm.internal.path.KnownIssuers;
import dev.certrealm.internal.path.ListedCertificate;
import dev.certrealm.internal.path.PathCheck;
import dev.certrealm.internal.path.Trust;
import dev.certrealm.internal.path.TrustBuilder;
import dev.certrealm.internal.path.Verdict;
import dev.certrealm.internal.signature.Verifier;
import java.security.GeneralSecurityException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A context's anchors and restrictions. Paths are built and validated as in a realm, because the
 * JDK checks neither the validity period nor the constraints of a trust anchor. Thread-safe.
 *
 * @param forRealms these anchors under the rules of a realm that relies on the context
 */
record PeerTrust(
    List<ListedCertificate> anchors,
    @Nullable Restrictions restrictions,
    AnchoredTrust clients,
    AnchoredTrust servers,
    Trust forRealms,
    KnownIssuers issuers) {
  /** Takes the two settings that widen what a client may present; each is null if not set. */
  static Rules rules(
      @Nullable List<String> usages, @Nullable List<String> acceptedCritical, Problems problems) {
    TrustBuilder clients = new TrustBuilder();
    if (usages != null) {
      clients.extendedKeyUsageAnyOf(usages);
    }
    if (acceptedCritical != null) {
      clients.acceptedCriticalExtensions(acceptedCritical);
    }
    var forRealms = clients.forAnchors(problems);
    TrustBuilder servers = new TrustBuilder();
    servers.forServers();
    // In a handshake the JVM's policy decides on legacy algorithms. If we refused them here, no
    // such client could reach a realm with allow_legacy_algorithms.
    clients.allowLegacyAlgorithms(true);
    servers.allowLegacyAlgorithms(true);
    Problems reportedAlready = new Problems();
    var forClients = clients.forAnchors(reportedAlready);
    var forServers = servers.forAnchors(reportedAlready);
    return (anchors, restrictions) -> {
      CertificateIndex index = new CertificateIndex(anchors);
      return new PeerTrust(
          index.all(),
          restrictions,
          forClients.apply(index),
          forServers.apply(index),
          forRealms.apply(index),
          new KnownIssuers());
    };
  }

  /** Requires a path from the peer to an anchor that passes both our rules and the JDK's check. */
  void requireTrusted(List<X509Certificate> sent, Handshake handshake, Instant now)
      throws FaultException, GeneralSecurityException {
    ClientChain chain = ClientChain.decode(ClientRequest.of(sent), issuers, Verifier.FASTEST);
    JdkCheckOfEachPath jdk = new JdkCheckOfEachPath(new JdkCheck(handshake, now));
    Verdict verdict = (handshake.peerIsServer() ? servers : clients).validate(chain, now, jdk);
    if (verdict instanceof Verdict.Refused refused) {
      // A path that only the JDK refused came closer than any that broke one of our rules.
      if (jdk.firstRefusal != null) {
        throw jdk.firstRefusal;
      }
      throw new FaultException(refused.fault().reason(), "%s", refused.fault().message());
    }
    requireAllowed(chain.client());
    issuers.remember(((Verdict.Trusted) verdict).path());
  }

  void requireAllowed(ParsedCertificate peer) throws FaultException {
    if (restrictions != null) {
      restrictions.requireAllowed(peer);
    }
  }

  /** Runs the JDK's check inside one search, so that a path which it refuses hides no other. */
  private static final class JdkCheckOfEachPath implements PathCheck {
    private final JdkCheck check;
    private @Nullable GeneralSecurityException firstRefusal;

    JdkCheckOfEachPath(JdkCheck check) {
      this.check = check;
    }

    @Override
    public void require(List<ParsedCertificate> path) throws FaultException {
      try {
        check.require(ParsedCertificate.unwrap(path));
      } catch (GeneralSecurityException | RuntimeException | StackOverflowError e) {
        if (firstRefusal == null) {
          firstRefusal =
              e instanceof GeneralSecurityException refusal
                  ? refusal
                  : new GeneralSecurityException(e.getMessage(), e);
        }
        throw new FaultException(Reason.WEAK_ALGORITHM, "the JDK's check refuses the path");
      }
    }
  }

  /** A context's validation rules, which each load combines with what it has read. */
  interface Rules {
    PeerTrust trusting(List<ListedCertificate> anchors, @Nullable Restrictions restrictions);
  }
}
