package dev.certrealm.trust;

import static dev.certrealm.trust.PolicyInputs.ANY_POLICY;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.x509.Extensions;
import dev.certrealm.x509.ParsedCertificate;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.x509.PolicyConstraints;
import org.jspecify.annotations.Nullable;

/**
 * Follows certificate policies down one path (RFC 5280, 6.1). The judge reads nothing of an anchor,
 * and errs both ways where several policies are mapped to one. Only the lowest level of the RFC's
 * tree is kept, with equal nodes merged, so the work grows with the path's size and no faster.
 */
final class PolicyCheck {
  private final PolicyInputs inputs;

  // Each policy that the next certificate may carry, and whether it stems from an accepted one.
  private Map<String, Boolean> expected = new HashMap<>();
  private boolean expectsAny = true;
  // How many more certificates may go without a policy, map policies, or use anyPolicy.
  private int optionalFor;
  private int mappingFor;
  private int anyFor;

  private PolicyCheck(PolicyInputs inputs) {
    this.inputs = inputs;
    this.optionalFor = inputs.requireExplicit() ? 0 : Integer.MAX_VALUE;
    this.mappingFor = inputs.inhibitMapping() ? 0 : Integer.MAX_VALUE;
    this.anyFor = inputs.inhibitAny() ? 0 : Integer.MAX_VALUE;
  }

  /** The path runs from the client to a separate anchor. */
  static void require(List<ParsedCertificate> path, PolicyInputs realms) throws FaultException {
    ParsedCertificate anchor = path.get(path.size() - 1);
    PolicyCheck check = new PolicyCheck(realms.narrowedTo(anchor.extensions().policies()));
    check.constrainBy(anchor.extensions());
    if (check.optionalFor <= 0 && check.inputs.accepted().isEmpty()) {
      throw realms.unmetBy(anchor);
    }
    for (int i = path.size() - 2; i > 0; i--) {
      check.passCa(path.get(i));
    }
    check.endAt(path.get(0));
  }

  private void passCa(ParsedCertificate ca) throws FaultException {
    keepPoliciesOf(ca, anyFor > 0 || ca.isSelfIssued());
    if (optionalFor <= 0 && !expectsAny && expected.isEmpty()) {
      throw inputs.unmetBy(ca);
    }
    map(ca.extensions().policyMappings());
    if (!ca.isSelfIssued()) {
      optionalFor--;
      mappingFor--;
      anyFor--;
    }
    constrainBy(ca.extensions());
  }

  private void endAt(ParsedCertificate client) throws FaultException {
    keepPoliciesOf(client, anyFor > 0);
    optionalFor--;
    constrainBy(client.extensions());
    boolean hasAccepted =
        expected.containsValue(true) || (expectsAny && !inputs.accepted().isEmpty());
    if (optionalFor <= 0 && !hasAccepted) {
      throw inputs.unmetBy(client);
    }
  }

  private void keepPoliciesOf(ParsedCertificate certificate, boolean mayUseAny) {
    List<String> held = Objects.requireNonNullElse(certificate.extensions().policies(), List.of());
    boolean usesAny = mayUseAny && held.contains(ANY_POLICY);
    if (!usesAny) {
      // Not Set.copyOf, which chosen OIDs can make quadratic.
      expected.keySet().retainAll(new HashSet<>(held));
    }
    held.forEach(this::branchOffAny);
    expectsAny &= usesAny;
  }

  /** A policy that nothing above has named starts here, if anyPolicy has run down to here. */
  private void branchOffAny(String policy) {
    if (expectsAny && !policy.equals(ANY_POLICY)) {
      expected.putIfAbsent(policy, inputs.accepts(policy));
    }
  }

  private void map(Map<String, List<String>> mappings) {
    if (mappingFor <= 0) {
      expected.keySet().removeAll(mappings.keySet());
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
    expected = mapped;
  }

  private void constrainBy(Extensions extensions) {
    PolicyConstraints constraints = extensions.policyConstraints();
    if (constraints != null) {
      optionalFor = atMost(optionalFor, constraints.getRequireExplicitPolicyMapping());
      mappingFor = atMost(mappingFor, constraints.getInhibitPolicyMapping());
    }
    ASN1Integer anySkips = extensions.inhibitAnyPolicy();
    anyFor = atMost(anyFor, anySkips == null ? null : anySkips.getValue());
  }

  private static int atMost(int count, @Nullable BigInteger limit) {
    return limit == null
        ? count
        : limit.min(BigInteger.valueOf(count)).max(BigInteger.ZERO).intValueExact();
  }
}
