package dev.certrealm.tls;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.path.ClientChain;
import dev.certrealm.internal.path.ClientRequest;
import dev.certrealm.internal.path.KnownIssuers;
import dev.certrealm.internal.path.ListedCertificate;
import dev.certrealm.internal.path.Trust;
import dev.certrealm.internal.path.Verdict;
import dev.certrealm.internal.signature.Verifier;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A context's anchors and restrictions. Paths are built and validated as in a realm, because the
 * JDK checks neither the validity period nor the constraints of a trust anchor. Thread-safe.
 */
final class PeerTrust {
  private final List<ListedCertificate> anchors;
  private final @Nullable Restrictions restrictions;
  private final Trust clients;
  private final Trust servers;
  private final Trust forRealms;
  private final KnownIssuers issuers = new KnownIssuers();

  PeerTrust(List<ListedCertificate> anchors, PeerRules rules, @Nullable Restrictions restrictions) {
    this.anchors = List.copyOf(anchors);
    this.restrictions = restrictions;
    this.clients = rules.clients().apply(anchors);
    this.servers = rules.servers().apply(anchors);
    this.forRealms = rules.forRealms().apply(anchors);
  }

  /** Returns these anchors under the rules of a realm that relies on the context. */
  Trust forRealms() {
    return forRealms;
  }

  List<ListedCertificate> anchors() {
    return anchors;
  }

  List<X509Certificate> certificates() {
    return anchors.stream().map(anchor -> anchor.certificate().certificate()).toList();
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
}
