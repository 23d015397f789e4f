package dev.certrealm.tls;

import dev.certrealm.diagnostics.Problems;
import dev.certrealm.trust.ListedCertificate;
import dev.certrealm.trust.Trust;
import dev.certrealm.trust.TrustBuilder;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The rules that a context holds its peers to, each waiting for the anchors of a load.
 *
 * @param forRealms those for a client, when a realm with no trust of its own judges it again
 */
record PeerRules(
    Function<List<ListedCertificate>, Trust> clients,
    Function<List<ListedCertificate>, Trust> servers,
    Function<List<ListedCertificate>, Trust> forRealms) {

  /** Takes the two settings that widen what a client may present; each is null if not set. */
  static PeerRules of(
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
    // The JVM's policy decides on these, or no realm with allow_legacy_algorithms could be reached.
    clients.allowLegacyAlgorithms(true);
    servers.allowLegacyAlgorithms(true);
    Problems reportedAlready = new Problems();
    return new PeerRules(
        clients.forAnchors(reportedAlready), servers.forAnchors(reportedAlready), forRealms);
  }
}
