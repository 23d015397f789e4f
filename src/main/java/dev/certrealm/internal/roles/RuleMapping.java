package dev.certrealm.internal.roles;

import dev.certrealm.roles.CertificateUser;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/**
 * A rule, and the roles of those who match it.
 *
 * @param source names it for a person, as in "the mapping 'staff' in rules.json"
 */
record RuleMapping(String source, Rule rule, List<String> roles, List<RoleTemplate> templates) {
  void grant(Candidate candidate, Grants grants) {
    if (!rule.matches(candidate)) {
      return;
    }
    roles.forEach(role -> grants.add(role, source, false));
    CertificateUser user = candidate.user();
    for (RoleTemplate template : templates) {
      // A role that a template makes out of the groups counts as a group's name does.
      Collection<String> made = template.rolesOf(user, source);
      Collection<String> own =
          user.groups().isEmpty() ? made : template.rolesOf(withoutGroups(user), source);
      made.forEach(role -> grants.add(role, source, !own.contains(role)));
    }
  }

  private static CertificateUser withoutGroups(CertificateUser user) {
    return Roles.NEW_USER
        .get()
        .make(user.principal(), user.realm(), user::subject, Set.of(), user.metadata());
  }
}
