package dev.certrealm.trust;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Internal;
import dev.certrealm.input.Reloadable;
import java.util.List;

/**
 * Knows which certificates are revoked. Get a {@code RevocationChecker}; this is not for
 * applications to implement.
 */
public interface Revocation {
  /**
   * Checks a path that has passed every other rule.
   *
   * @throws FaultException only if the context's budget is spent
   */
  @Internal
  RevocationFinding check(RevocationContext context) throws FaultException;

  /** Returns a number that grows whenever an answer that was given may have become wrong. */
  @Internal
  long version();

  /** Returns what it has read from files. */
  @Internal
  List<Reloadable<?>> reloadables();

  /** Returns the CRLs in those files. */
  @Internal
  List<ListedCrl> crls();

  /** Tells whether the CAs below the anchor need a status, as the client does. */
  @Internal
  boolean checksCas();
}
