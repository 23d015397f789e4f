package dev.certrealm.internal.checks;

import dev.certrealm.diagnostics.Reason;
import dev.certrealm.internal.cert.Attribute;
import dev.certrealm.internal.cert.AttributeTypes;
import dev.certrealm.internal.cert.DistinguishedName;
import dev.certrealm.internal.cert.GeneralName;
import dev.certrealm.internal.cert.NameConstraints;
import dev.certrealm.internal.cert.NameConstraints.Constraint;
import dev.certrealm.internal.cert.ParsedCertificate;
import dev.certrealm.internal.diagnostics.FaultException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Applies each CA's name constraints to the names below it (RFC 5280, 4.2.1.10 and 6.1.3). */
final class NameConstraintCheck {
  private final ParsedCertificate ca;
  // Each by the kind of name that it covers.
  private final Map<String, List<Subtree>> permitted = new HashMap<>();
  private final Map<String, List<Subtree>> excluded = new HashMap<>();
  private final Map<String, ConstrainedName> unusable = new HashMap<>();

  private NameConstraintCheck(ParsedCertificate ca, NameConstraints constraints) {
    this.ca = ca;
    constraints.permitted().forEach(constraint -> add(constraint, permitted));
    constraints.excluded().forEach(constraint -> add(constraint, excluded));
  }

  static void require(List<ParsedCertificate> path, SearchBudget budget) throws FaultException {
    for (int i = 1; i < path.size(); i++) {
      NameConstraints constraints = path.get(i).extensions().nameConstraints();
      if (constraints == null) {
        continue;
      }
      NameConstraintCheck check = new NameConstraintCheck(path.get(i), constraints);
      for (int below = 0; below < i; below++) {
        // RFC 5280, 6.1.3 (b): a self-issued intermediate, as in a key rollover, is exempt.
        if (below == 0 || !path.get(below).isSelfIssued()) {
          check.apply(path.get(below), budget);
        }
      }
    }
  }

  private void add(Constraint constraint, Map<String, List<Subtree>> subtrees) {
    ConstrainedName base = ConstrainedName.of(constraint.base());
    Subtree.of(constraint)
        .ifPresentOrElse(
            subtree ->
                subtrees.computeIfAbsent(base.kind(), kind -> new ArrayList<>()).add(subtree),
            () -> unusable.putIfAbsent(base.kind(), base));
  }

  private void apply(ParsedCertificate certificate, SearchBudget budget) throws FaultException {
    List<ConstrainedName> names = namesOf(certificate);
    budget.chargeComparisons(
        names.stream()
            .mapToLong(n -> ofSameKind(n, permitted).size() + ofSameKind(n, excluded).size())
            .sum());
    for (ConstrainedName name : names) {
      List<Subtree> permits = ofSameKind(name, permitted);
      List<Subtree> excludes = ofSameKind(name, excluded);
      if (unusable.containsKey(name.kind())) {
        throw new FaultException(
            Reason.NAME_CONSTRAINT,
            "%s has %s, which cannot be compared with the name constraints of the CA %s, as the"
                + " one on %s is ill-formed or of a kind that certrealm does not compare; have it"
                + " issued without that name, or the CA's certificate issued again",
            certificate,
            name,
            ca,
            unusable.get(name.kind()));
      } else if (!name.isComparable() && !(permits.isEmpty() && excludes.isEmpty())) {
        throw refusal(
            certificate, name, "is ill-formed or has no host name, and so cannot be compared with");
      } else if (excludes.stream().anyMatch(subtree -> subtree.touches(name))) {
        throw refusal(certificate, name, "is excluded by");
      } else if (!permits.isEmpty() && permits.stream().noneMatch(each -> each.holds(name))) {
        throw refusal(certificate, name, "is not permitted by");
      }
    }
  }

  /** The subject's email addresses always count, since a user name can be taken from them. */
  private static List<ConstrainedName> namesOf(ParsedCertificate certificate) {
    List<GeneralName> names = new ArrayList<>();
    DistinguishedName subject = certificate.subject();
    if (!subject.rdns().isEmpty()) {
      names.add(new GeneralName.Directory(subject));
    }
    for (Attribute email : subject.attributes(AttributeTypes.EMAIL_ADDRESS)) {
      names.add(new GeneralName.Text(GeneralName.TextForm.EMAIL, email.value()));
    }
    names.addAll(certificate.extensions().alternativeNames());
    return names.stream().map(ConstrainedName::of).toList();
  }

  private static List<Subtree> ofSameKind(
      ConstrainedName name, Map<String, List<Subtree>> subtrees) {
    return subtrees.getOrDefault(name.kind(), List.of());
  }

  private FaultException refusal(ParsedCertificate certificate, ConstrainedName name, String how) {
    return new FaultException(
        Reason.NAME_CONSTRAINT,
        "%s has %s, which %s the name constraints of the CA %s; have it issued without that name,"
            + " or by a CA that may issue it",
        certificate,
        name,
        how,
        ca);
  }
}
