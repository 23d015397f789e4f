package dev.certrealm.internal.checks;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;

/**
 * The work that one search may do. The first two sizes are those of webpki and Go's crypto/x509.
 */
public final class SearchBudget {
  private static final int MOST_CANDIDATES = 100;
  private static final long MOST_COMPARISONS = 250_000;

  // Real paths have a few dozen policies. One of sixteen full certificates could have 200,000.
  private static final long MOST_POLICIES = 100_000;

  private final ParsedCertificate client;
  private int candidates;
  private long comparisons;
  private long policies;

  public SearchBudget(ParsedCertificate client) {
    this.client = client;
  }

  public void renew() {
    candidates = 0;
    comparisons = 0;
    policies = 0;
  }

  public void chargeCandidate() throws FaultException {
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

  void chargePolicies(int count) throws FaultException {
    policies += count;
    if (policies > MOST_POLICIES) {
      throw new FaultException(
          Reason.LIMIT_EXCEEDED,
          "following the certificate policies of %s would pass the limit of 100,000 policies and"
              + " mappings; use fewer of them",
          client);
    }
  }
}
