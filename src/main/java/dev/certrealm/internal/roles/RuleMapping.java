package dev.certrealm.internal.roles;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * A rule, and the roles of those who match it.
 *
 * @param source names it for a person, as in "the mapping 'staff' in rules.json"
 */
record RuleMapping(
    String source, Predicate<Candidate> rule, List<String> roles, List<RoleTemplate> templates) {
  List<String> rolesOf(Candidate candidate) {
    if (!rule.test(candidate)) {
      return List.of();
    }
    List<String> given = new ArrayList<>(roles);
    templates.forEach(template -> given.addAll(template.rolesOf(candidate.user(), source)));
    return given;
  }
}
