package dev.certrealm.tls;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.input.Reloadable;
import dev.certrealm.trust.ListedCertificate;
import dev.certrealm.trust.TlsLayer;
import dev.certrealm.x509.ParsedCertificate;
import java.util.List;

/**
 * A context as a realm sees it. Without trust that was set and is checked it shows no anchors, so
 * that no realm ever admits the clients of every public CA.
 */
record CurrentLayer(Reloadable<Material> material, boolean isTrustExplicit) implements TlsLayer {
  @Override
  public List<ListedCertificate> anchors() {
    PeerTrust trust = material.get().trust();
    return trust == null || !isTrustExplicit ? List.of() : trust.anchors();
  }

  @Override
  public void requireAllowed(ParsedCertificate client) throws FaultException {
    PeerTrust trust = material.get().trust();
    if (trust != null) {
      trust.requireAllowed(client);
    }
  }

  @Override
  public long version() {
    return material.version();
  }
}
