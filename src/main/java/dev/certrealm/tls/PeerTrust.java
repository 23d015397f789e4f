package dev.certrealm.tls;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.trust.KnownIssuers;
import dev.certrealm.trust.ListedCertificate;
import dev.certrealm.trust.PresentedChain;
import dev.certrealm.trust.SentChain;
import dev.certrealm.trust.Trust;
import dev.certrealm.trust.Verdict;
import dev.certrealm.trust.Verifier;
import dev.certrealm.x509.ParsedCertificate;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A context's anchors and restrictions. Paths are found and judged as a realm's are, since the JDK
 * alone would hold an anchor neither to its dates nor to its constraints. Thread-safe.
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
    PresentedChain chain = PresentedChain.of(SentChain.of(sent), true, issuers, Verifier.FASTEST);
    Verdict verdict = (isServer ? servers : clients).judge(chain, now);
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
