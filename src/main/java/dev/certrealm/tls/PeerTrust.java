package dev.certrealm.tls;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.path.CertificateIndex;
import dev.certrealm.internal.path.ClientChain;
import dev.certrealm.internal.path.ClientRequest;
import dev.certrealm.internal.path.KnownIssuers;
import dev.certrealm.internal.path.ListedCertificate;
import dev.certrealm.internal.path.Trust;
import dev.certrealm.internal.path.TrustBuilder;
import dev.certrealm.internal.path.Verdict;
import dev.certrealm.internal.signature.Verifier;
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
    Trust clients,
    Trust servers,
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

  /** Returns the path from the peer's certificate to an anchor. */
  List<ParsedCertificate> pathOf(List<X509Certificate> sent, boolean isServer, Instant now)
      throws FaultException {
    ClientChain chain = ClientChain.decode(ClientRequest.of(sent), issuers, Verifier.FASTEST);
    Verdict verdict = (isServer ? servers : clients).validate(chain, now);
    if (verdict instanceof Verdict.Refused refused) {
      throw new FaultException(refused.fault().reason(), "%s", refused.fault().message());
    }
    List<ParsedCertificate> path = ((Verdict.Trusted) verdict).path();
    requireAllowed(chain.client());
    issuers.remember(path);
    return path;
  }

  void requireAllowed(ParsedCertificate peer) throws FaultException {
    if (restrictions != null) {
      restrictions.requireAllowed(peer);
    }
  }

  /** A context's validation rules, which each load combines with what it has read. */
  interface Rules {
    PeerTrust trusting(List<ListedCertificate> anchors, @Nullable Restrictions restrictions);
  }
}
