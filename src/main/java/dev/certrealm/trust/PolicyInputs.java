package dev.certrealm.trust;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.x509.Extensions;
import dev.certrealm.x509.ParsedCertificate;
import java.math.BigInteger;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.x509.PolicyConstraints;
import org.jspecify.annotations.Nullable;

/** The four policy inputs of RFC 5280, 6.1.1. */
record PolicyInputs(
    Set<String> accepted, boolean requireExplicit, boolean inhibitMapping, boolean inhibitAny) {
  static final String ANY_POLICY = "2.5.29.32.0";

  /** Adds the anchor's own policy extensions, which no validator reads (RFC 5937, 3.2). */
  PolicyInputs belowAnchorOf(List<ParsedCertificate> path) throws FaultException {
    Extensions anchor = path.get(path.size() - 1).extensions();
    PolicyConstraints constraints = anchor.policyConstraints();
    ASN1Integer anySkips = anchor.inhibitAnyPolicy();
    // A constraint bites once it has skipped so many certificates; self-issued CAs do not count.
    long cas = path.subList(1, path.size() - 1).stream().filter(ca -> !ca.isSelfIssued()).count();
    // A mapping is read before its own certificate is counted.
    long casAboveTheLast =
        path.subList(1, path.size() - 1).stream().skip(1).filter(ca -> !ca.isSelfIssued()).count();
    PolicyInputs tightened =
        new PolicyInputs(
            narrowedTo(anchor.policies()),
            requireExplicit || someCaRequiresPolicy(path),
            inhibitMapping
                || (constraints != null
                    && isAtMost(constraints.getInhibitPolicyMapping(), casAboveTheLast)),
            inhibitAny || (anySkips != null && isAtMost(anySkips.getValue(), cas)));
    if (tightened.accepted.isEmpty()) {
      throw unmetBy(path.get(path.size() - 1));
    }
    return tightened;
  }

  /** The judge does not count a self-issued client, as RFC 5280, 6.1.5 (a) has it do. */
  private static boolean someCaRequiresPolicy(List<ParsedCertificate> path) {
    long below = 1;
    for (ParsedCertificate ca : path.subList(1, path.size())) {
      PolicyConstraints constraints = ca.extensions().policyConstraints();
      if (constraints != null && isAtMost(constraints.getRequireExplicitPolicyMapping(), below)) {
        return true;
      }
      below += ca.isSelfIssued() ? 0 : 1;
    }
    return false;
  }

  /** A client that is listed itself has no path for the judge, but is held to the same policies. */
  void requireOfListedClient(ParsedCertificate client) throws FaultException {
    List<String> held = client.extensions().policies();
    List<String> usable =
        held == null
            ? List.of()
            : held.stream().filter(oid -> !(inhibitAny && oid.equals(ANY_POLICY))).toList();
    if (requireExplicit && narrowedTo(usable).isEmpty()) {
      throw unmetBy(client);
    }
  }

  FaultException unmetBy(ParsedCertificate certificate) {
    List<String> held = certificate.extensions().policies();
    return new FaultException(
        Reason.POLICY,
        "the path has no valid policy at %s, which carries %s, but %s must run through every"
            + " certificate; have it issued under such a policy, or check policies.* and the CAs'"
            + " policy constraints",
        certificate,
        held == null ? "none" : SafeText.quote(String.join(", ", held)),
        accepted.contains(ANY_POLICY) ? "some policy" : "one of " + new TreeSet<>(accepted));
  }

  private Set<String> narrowedTo(@Nullable List<String> held) {
    if (held == null || held.contains(ANY_POLICY)) {
      return accepted;
    }
    Set<String> both = new TreeSet<>(held);
    if (!accepted.contains(ANY_POLICY)) {
      both.retainAll(accepted);
    }
    return both;
  }

  private static boolean isAtMost(@Nullable BigInteger skips, long certificates) {
    return skips != null && skips.compareTo(BigInteger.valueOf(certificates)) <= 0;
  }
}
