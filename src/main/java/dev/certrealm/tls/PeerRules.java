package dev.certrealm.tls;

import dev.certrealm.internal.diagnostics.Problems;
import dev.certrealm.internal.path.ListedCertificate;
import dev.certrealm.internal.path.Trust;
import dev.certrealm.internal.path.TrustBuilder;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A context's validation rules. Each function combines them with the trust anchors of one load.
 *
 * @param forRealms the rules by which a realm with no trust of its own validates a client again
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
    // In a handshake the JVM's policy decides on legacy algorithms. If we refused them here, no
    // such client could reach a realm with allow_legacy_algorithms.
    clients.allowLegacyAlgorithms(true);
    servers.allowLegacyAlgorithms(true);
    Problems reportedAlready = new Problems();
    return new PeerRules(
        clients.forAnchors(reportedAlready), servers.forAnchors(reportedAlready), forRealms);
  }
}
