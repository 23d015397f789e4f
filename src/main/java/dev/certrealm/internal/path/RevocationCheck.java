package dev.certrealm.internal.path;

import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.input.Reloadable;
import java.time.Instant;
import java.util.List;

/** What the search asks of a revocation checker. Thread-safe. */
public interface RevocationCheck {

  /**
   * Checks a path that has passed every other rule.
   *
   * @throws FaultException only if the context's budget is spent
   */
  RevocationFinding check(RevocationContext context) throws FaultException;

  /** Returns a number that grows whenever an answer that was given may have become wrong. */
  long version();

  /** Returns what it has read from files. */
  List<Reloadable<?>> reloadables();

  /** Returns the CRLs in those files. */
  List<ListedCrl> crls();

  /** Waits up to the timeout for the listed addresses, and returns the CRLs that they serve. */
  List<ListedCrl> awaitFetchedCrls(Instant now);

  /** Returns how many certificates of a path, from the client's up, need a status. */
  int mostNeedingStatus();

  /** Tells whether data that is signed with SHA-1 may clear a certificate. */
  boolean allowsSha1();

  /** Tells it of a realm that it checks for, for as long as the owner lives. */
  void serve(Object owner, ServedRealm realm);

  /** Returns how each file and each server that it has asked stands. */
  List<SourceState> sources(Instant now);

  /**
   * Tells whether it rejects for want of a status, and has neither fresh data nor a way to get any.
   */
  boolean clearsNobody(Instant now);

  /** Returns how many fetches have given fresh data, or how many have not. */
  long fetches(boolean ofSuccesses);

  List<ListedCertificate> ocspSigners();
}
