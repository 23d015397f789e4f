package dev.certrealm.internal.checks;

import static dev.certrealm.internal.checks.PolicyInputs.ANY_POLICY;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.Extensions;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.cert.PolicyExtensions.Policies;
import dev.certrealm.internal.diagnostics.FaultException;
import dev.certrealm.internal.diagnostics.SafeText;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Follows certificate policies down one path (RFC 5280, 6.1). Only the lowest level of the RFC's
 * tree is kept, with equal nodes merged (RFC 9618), so the work grows with the path's size and no
 * faster.
 */
final class PolicyCheck {
  private final PolicyInputs inputs;
  private final SearchBudget budget;

  // Each policy that the next certificate may carry, and whether it stems from an accepted one.
  private Map<String, Boolean> expected = new HashMap<>();
  private boolean expectsAny = true;
  // The first certificate at which no accepted policy was left.
  private @Nullable ParsedCertificate lostAt;
  private boolean isLostByMapping;
  // The last CA above lostAt that mapped an expected policy to another OID, for the message.
  private @Nullable ParsedCertificate mappedAt;

  // The counters of 6.1.2: how many more certificates may lack a policy, map one, or use anyPolicy.
  private int explicitPolicy;
  private int policyMapping;
  private int inhibitAnyPolicy;

  private PolicyCheck(PolicyInputs inputs, SearchBudget budget) {
    this.inputs = inputs;
    this.budget = budget;
    this.explicitPolicy = inputs.requireExplicit() ? 0 : Extensions.NO_LIMIT;
    this.policyMapping = inputs.inhibitMapping() ? 0 : Extensions.NO_LIMIT;
    this.inhibitAnyPolicy = inputs.inhibitAny() ? 0 : Extensions.NO_LIMIT;
  }

  static void require(List<ParsedCertificate> path, PolicyInputs inputs, SearchBudget budget)
      throws FaultException {
    PolicyCheck check = new PolicyCheck(inputs, budget);
    if (path.size() > 1) {
      check.startAt(path.get(path.size() - 1));
    }
    check.follow(path);
  }

  /** Holds a path only to what the CAs below its anchor demand. */
  static void requireBelowAnchor(List<ParsedCertificate> path, SearchBudget budget)
      throws FaultException {
    new PolicyCheck(PolicyInputs.UNRESTRICTED, budget).follow(path);
  }

  /** An anchor is read as any CA is, except that one with no policies allows them all. */
  private void startAt(ParsedCertificate anchor) throws FaultException {
    if (anchor.extensions().policies() != null) {
      keepPoliciesOf(anchor, true);
    }
    applyMappingsOf(anchor);
    applyLimitsOf(anchor.extensions());
  }

  private void follow(List<ParsedCertificate> path) throws FaultException {
    for (int i = path.size() - 2; i > 0; i--) {
      ParsedCertificate ca = path.get(i);
      keepPoliciesOf(ca, inhibitAnyPolicy > 0 || ca.isSelfIssued());
      applyMappingsOf(ca);
      if (!ca.isSelfIssued()) {
        explicitPolicy--;
        policyMapping--;
        inhibitAnyPolicy--;
      }
      applyLimitsOf(ca.extensions());
    }
    ParsedCertificate endEntity = path.get(0);
    keepPoliciesOf(endEntity, inhibitAnyPolicy > 0);
    explicitPolicy--;
    applyLimitsOf(endEntity.extensions());
    if (explicitPolicy <= 0 && lostAt != null) {
      throw unmetAt(lostAt);
    }
  }

  /** 6.1.3 (d) and (e). */
  private void keepPoliciesOf(ParsedCertificate certificate, boolean mayUseAny)
      throws FaultException {
    Policies policies = certificate.extensions().policies();
    List<String> held = policies == null ? List.of() : policies.oids();
    budget.chargePolicies(held.size() + expected.size());
    boolean usesAny = mayUseAny && held.contains(ANY_POLICY);
    if (!usesAny && !expected.isEmpty()) {
      // Not Set.copyOf, which chosen OIDs can make quadratic.
      expected.keySet().retainAll(new HashSet<>(held));
    }
    for (String policy : held) {
      branchOffAny(policy);
    }
    expectsAny &= usesAny;
    noteIfLostAt(certificate, false);
  }

  /** Adds a policy that no CA above has named, provided that all of them allow anyPolicy. */
  private void branchOffAny(String policy) {
    if (expectsAny && !policy.equals(ANY_POLICY)) {
      expected.putIfAbsent(policy, inputs.accepts(policy));
    }
  }

  /** 6.1.4 (a) and (b). */
  private void applyMappingsOf(ParsedCertificate ca) throws FaultException {
    Map<String, List<String>> mappings = ca.extensions().policyMappings();
    if (mappings.isEmpty()) {
      return;
    }
    for (Map.Entry<String, List<String>> mapping : mappings.entrySet()) {
      budget.chargePolicies(mapping.getValue().size());
      if (mapping.getKey().equals(ANY_POLICY) || mapping.getValue().contains(ANY_POLICY)) {
        throw new FaultException(
            Reason.POLICY,
            "the CA %s maps a policy to or from anyPolicy, which RFC 5280 forbids; have its"
                + " certificate issued again",
            ca);
      }
    }
    if (policyMapping <= 0) {
      expected.keySet().removeAll(mappings.keySet());
      noteIfLostAt(ca, true);
      return;
    }
    mappings.keySet().forEach(this::branchOffAny);
    Map<String, Boolean> mapped = new HashMap<>();
    expected.forEach(
        (policy, isAccepted) -> {
          for (String below : mappings.getOrDefault(policy, List.of(policy))) {
            mapped.merge(below, isAccepted, Boolean::logicalOr);
          }
        });
    if (lostAt == null && !mapped.equals(expected)) {
      mappedAt = ca;
    }
    expected = mapped;
  }

  /** 6.1.4 (i) and (j), and 6.1.5 (b). */
  private void applyLimitsOf(Extensions extensions) {
    explicitPolicy =
        Math.min(explicitPolicy, extensions.policyConstraints().requireExplicitPolicy());
    policyMapping = Math.min(policyMapping, extensions.policyConstraints().inhibitPolicyMapping());
    inhibitAnyPolicy = Math.min(inhibitAnyPolicy, extensions.inhibitAnyPolicy());
  }

  /** Once lost, an accepted policy cannot come back lower on the path. */
  private void noteIfLostAt(ParsedCertificate certificate, boolean byMapping) {
    if (lostAt == null && !expectsAny && !expected.containsValue(true)) {
      lostAt = certificate;
      isLostByMapping = byMapping;
    }
  }

  private FaultException unmetAt(ParsedCertificate certificate) {
    Policies held = certificate.extensions().policies();
    return new FaultException(
        Reason.POLICY,
        "the path has no valid policy at %s, which carries %s%s, but %s must run through every"
            + " certificate%s; have it issued under such a policy, or check policies.* and the CAs'"
            + " policy constraints",
        certificate,
        held == null ? "none" : SafeText.quote(String.join(", ", held.oids())),
        isLostByMapping ? " and maps it where mapping is inhibited" : "",
        inputs.accepted().contains(ANY_POLICY)
            ? "some policy"
            : "one of " + new TreeSet<>(inputs.accepted()),
        mappedAt == null ? "" : ", under the OID that the CA " + mappedAt + " maps it to");
  }
}
