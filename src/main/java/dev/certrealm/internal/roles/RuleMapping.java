package dev.certrealm.internal.roles;

import dev.certrealm.roles.CertificateUser;
import java.util.List;
import java.util.function.Predicate;

/**
 * A rule, and the roles of those who match it.
 *
 * @param source names it for a person, as in "the mapping 'staff' in rules.json"
 */
record RuleMapping(
    String source, Predicate<Candidate> rule, List<String> roles, List<RoleTemplate> templates) {
  void grant(Candidate candidate, Grants grants) {
    if (!rule.test(candidate)) {
      return;
    }
    roles.forEach(role -> grants.add(role, source, false));
    CertificateUser user = candidate.user();
    for (RoleTemplate template : templates) {
      // A template that passes the groups on does what unmapped_groups_as_roles does.
      template
          .rolesOf(user, source)
          .forEach(role -> grants.add(role, source, user.groups().contains(role)));
    }
  }
}
