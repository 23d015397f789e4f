package dev.certrealm.internal.path;

import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import java.util.List;

/** A caller's own rule for each path that has passed ours. If it fails, the search goes on. */
public interface PathCheck {
  PathCheck NONE = path -> {};

  /** Checks a path from the end entity to the anchor. The search goes on to change the list. */
  void require(List<ParsedCertificate> path) throws FaultException;
}
