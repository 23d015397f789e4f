package dev.certrealm.trust;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.diagnostics.SafeText;
import dev.certrealm.x509.ParsedCertificate;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The four policy inputs of RFC 5280, 6.1.1. */
record PolicyInputs(
    Set<String> accepted, boolean requireExplicit, boolean inhibitMapping, boolean inhibitAny) {
  static final String ANY_POLICY = "2.5.29.32.0";

  boolean accepts(String policy) {
    return accepted.contains(ANY_POLICY) || accepted.contains(policy);
  }

  /**
   * Accepts no policy but those that a certificate holds. Null, for no extension, narrows nothing.
   */
  PolicyInputs narrowedTo(@Nullable List<String> held) {
    if (held == null || held.contains(ANY_POLICY)) {
      return this;
    }
    Set<String> both = held.stream().filter(this::accepts).collect(Collectors.toSet());
    return new PolicyInputs(both, requireExplicit, inhibitMapping, inhibitAny);
  }

  /** A client that is listed itself has no path for the judge, but is held to the same policies. */
  void requireOfListedClient(ParsedCertificate client) throws FaultException {
    List<String> held = client.extensions().policies();
    List<String> usable =
        held == null
            ? List.of()
            : held.stream().filter(oid -> !(inhibitAny && oid.equals(ANY_POLICY))).toList();
    if (requireExplicit && narrowedTo(usable).accepted.isEmpty()) {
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
}
