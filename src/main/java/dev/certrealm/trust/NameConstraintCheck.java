package dev.certrealm.trust;

import dev.certrealm.diagnostics.FaultException;
import dev.certrealm.diagnostics.Reason;
import dev.certrealm.x509.AttributeTypes;
import dev.certrealm.x509.DistinguishedName;
import dev.certrealm.x509.ParsedCertificate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.jspecify.annotations.Nullable;

/**
 * Applies each CA's name constraints (RFC 5280, 4.2.1.10). The judge does so again, but it skips
 * the anchor's, lets ill-formed names through, and has no limit on its work.
 */
final class NameConstraintCheck {
  private final ParsedCertificate ca;
  private final Map<Integer, List<Subtree>> permitted;
  private final Map<Integer, List<Subtree>> excluded;

  private NameConstraintCheck(ParsedCertificate ca, NameConstraints constraints)
      throws FaultException {
    this.ca = ca;
    this.permitted = byForm(ca, constraints.getPermittedSubtrees());
    this.excluded = byForm(ca, constraints.getExcludedSubtrees());
    if (permitted.isEmpty() && excluded.isEmpty()) {
      throw illFormed(ca, "they are empty");
    }
  }

  static void require(List<ParsedCertificate> path, Budget budget) throws FaultException {
    long permittedSoFar = 0;
    long excludedSoFar = 0;
    for (int i = 1; i < path.size(); i++) {
      NameConstraints constraints = path.get(i).extensions().nameConstraints();
      if (constraints == null) {
        continue;
      }
      NameConstraintCheck check = new NameConstraintCheck(path.get(i), constraints);
      if (i < path.size() - 1) {
        // The judge merges the subtrees of all intermediates by comparing them in pairs.
        long permits = count(check.permitted);
        long excludes = count(check.excluded);
        budget.chargeComparisons(
            permits * permittedSoFar + excludes * excludedSoFar + excludes * (excludes - 1) / 2);
        permittedSoFar += permits;
        excludedSoFar += excludes;
      }
      for (int below = 0; below < i; below++) {
        if (below == 0 || !path.get(below).isSelfIssued()) {
          check.apply(path.get(below), budget);
        }
      }
    }
  }

  private void apply(ParsedCertificate certificate, Budget budget) throws FaultException {
    List<ConstrainedName> names = namesOf(certificate);
    budget.chargeComparisons(
        names.stream().mapToLong(n -> like(n, permitted).size() + like(n, excluded).size()).sum());
    for (ConstrainedName name : names) {
      List<Subtree> permits = like(name, permitted);
      List<Subtree> excludes = like(name, excluded);
      boolean isConstrained = !permits.isEmpty() || !excludes.isEmpty();
      if (name.isIllFormed()) {
        throw refusal(certificate, name, "is ill-formed, and so cannot meet");
      } else if (isConstrained
          && !(name.isComparable() && allComparable(permits) && allComparable(excludes))) {
        throw refusal(certificate, name, "cannot be compared with");
      } else if (excludes.stream().anyMatch(subtree -> subtree.touches(name))) {
        throw refusal(certificate, name, "is excluded by");
      } else if (!permits.isEmpty() && permits.stream().noneMatch(each -> each.holds(name))) {
        throw refusal(certificate, name, "is not permitted by");
      }
    }
  }

  /** The subject's email addresses always count, since a user name can be taken from them. */
  private static List<ConstrainedName> namesOf(ParsedCertificate certificate) {
    List<ConstrainedName> names = new ArrayList<>();
    DistinguishedName subject = certificate.subjectName();
    if (!subject.rdns().isEmpty()) {
      X500Name name = X500Name.getInstance(certificate.subject().getEncoded());
      names.add(ConstrainedName.of(new GeneralName(name)));
    }
    for (DistinguishedName.Attribute email : subject.attributes(AttributeTypes.EMAIL_ADDRESS)) {
      names.add(ConstrainedName.ofEmail(email.value()));
    }
    certificate.extensions().alternativeNames().forEach(n -> names.add(ConstrainedName.of(n)));
    return names;
  }

  private static Map<Integer, List<Subtree>> byForm(
      ParsedCertificate ca, GeneralSubtree @Nullable [] subtrees) throws FaultException {
    if (subtrees == null) {
      return Map.of();
    } else if (subtrees.length == 0) {
      throw illFormed(ca, "a list of subtrees is empty");
    }
    Map<Integer, List<Subtree>> byForm = new HashMap<>();
    for (GeneralSubtree each : subtrees) {
      Subtree subtree =
          Subtree.of(each)
              .orElseThrow(() -> illFormed(ca, ConstrainedName.of(each.getBase()).toString()));
      byForm.computeIfAbsent(each.getBase().getTagNo(), form -> new ArrayList<>()).add(subtree);
    }
    return byForm;
  }

  private static List<Subtree> like(ConstrainedName name, Map<Integer, List<Subtree>> subtrees) {
    return subtrees.getOrDefault(name.form(), List.of());
  }

  private static boolean allComparable(List<Subtree> subtrees) {
    return subtrees.stream().allMatch(Subtree::isComparable);
  }

  private static long count(Map<Integer, List<Subtree>> subtrees) {
    return subtrees.values().stream().mapToLong(List::size).sum();
  }

  private FaultException refusal(ParsedCertificate certificate, ConstrainedName name, String how) {
    return new FaultException(
        Reason.NAME_CONSTRAINT,
        "%s has %s, which %s the name constraints of the CA %s; have it issued without that name,"
            + " or by a CA that may vouch for it",
        certificate,
        name,
        how,
        ca);
  }

  private static FaultException illFormed(ParsedCertificate ca, String detail) {
    return new FaultException(
        Reason.NAME_CONSTRAINT,
        "the name constraints of the CA %s are ill-formed (%s); have its certificate issued again",
        ca,
        detail);
  }
}
