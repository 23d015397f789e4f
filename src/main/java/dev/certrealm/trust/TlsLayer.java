package dev.certrealm.trust;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Internal;
import dev.certrealm.x509.ParsedCertificate;
import java.util.List;

/** A TLS context that asks for client certificates, as a realm that relies on it sees it. */
@Internal
public interface TlsLayer {
  /** Returns its anchors now; the same list until they change. */
  List<ListedCertificate> anchors();

  /** Fails if its trust restrictions, as they are now, refuse this client. */
  void requireAllowed(ParsedCertificate client) throws FaultException;

  /** Returns a number that grows whenever either of those changes. */
  long version();
}
