package dev.certrealm.trust;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.x509.ParsedCertificate;

/** The work that one search may do. The sizes are those of webpki and Go's crypto/x509. */
final class Budget {
  private static final int MOST_CANDIDATES = 100;
  private static final long MOST_COMPARISONS = 250_000;

  private final ParsedCertificate client;
  private int candidates;
  private long comparisons;

  Budget(ParsedCertificate client) {
    this.client = client;
  }

  void chargeCandidate() throws FaultException {
    if (++candidates > MOST_CANDIDATES) {
      throw new FaultException(
          Reason.LIMIT_EXCEEDED,
          "the search for a path from %s passed the limit of 100 candidate issuers; have the client"
              + " send only the CAs above it, and list fewer CAs of one name",
          client);
    }
  }

  void chargeComparisons(long count) throws FaultException {
    comparisons += count;
    if (comparisons > MOST_COMPARISONS) {
      throw new FaultException(
          Reason.LIMIT_EXCEEDED,
          "checking the names of %s would pass the limit of 250,000 name-constraint comparisons;"
              + " use fewer names or fewer constraints",
          client);
    }
  }
}
