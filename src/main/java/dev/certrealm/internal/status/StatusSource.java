package dev.certrealm.internal.status;

import dev.certrealm.internal.diagnostics.FaultException;

/** One way to learn a certificate's status. Thread-safe. Only a spent budget is thrown. */
public interface StatusSource {
  /** Where its data comes from. */
  enum Kind {
    LISTED_CRLS,
    FETCHED_CRLS,
    OCSP
  }

  Kind kind();

  /** Finds out, which may take a fetch. */
  Status statusOf(Target target, StatusQuery query) throws FaultException;

  /** Tells whether what it already holds revokes the certificate. */
  boolean holdsRevocationOf(Target target, StatusQuery query) throws FaultException;
}
