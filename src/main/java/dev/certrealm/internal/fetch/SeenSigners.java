package dev.certrealm.internal.fetch;

import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.cert.SubjectKey;
import dev.certrealm.internal.status.CrlSigners;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The validated signers that any client has shown for one address. A download serves all clients,
 * so it must not fail for what one has left out of its chain. Thread-safe.
 */
final class SeenSigners {
  private final Map<Identity, List<ParsedCertificate>> paths = new LinkedHashMap<>();

  /** Adds signers, and tells whether a download could have failed for want of one of them. */
  synchronized boolean widen(List<List<ParsedCertificate>> signerPaths) {
    int before = paths.size();
    for (List<ParsedCertificate> path : signerPaths) {
      ParsedCertificate signer = path.get(0);
      paths.putIfAbsent(
          new Identity(signer.subject(), SubjectKey.of(path), CrlSigners.maySignCrls(signer)),
          path);
    }
    return paths.size() > before;
  }

  synchronized List<List<ParsedCertificate>> paths() {
    return List.copyOf(paths.values());
  }

  private record Identity(DistinguishedName name, SubjectKey key, boolean maySign) {}
}
