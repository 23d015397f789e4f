package dev.certrealm.revocation;

import dev.certrealm.diagnostics.FaultException;

/** One way to learn a certificate's status. Thread-safe. Only a spent budget is thrown. */
interface StatusSource {
  /** Finds out, which may take a fetch. */
  Status statusOf(Target target, Inquiry inquiry) throws FaultException;

  /** Tells whether what it already holds revokes the certificate. */
  boolean holdsRevocationOf(Target target, Inquiry inquiry) throws FaultException;
}
