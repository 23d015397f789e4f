package dev.certrealm.roles;

import dev.certrealm.input.InputException;
import dev.certrealm.input.Node;
import dev.certrealm.principal.NamePattern;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** A rule on the field {@code dn}: it holds where any value matches. Only strings can. */
final class DnRule implements Predicate<Candidate> {
  private static final String SUBTREE = "*,";

  private final Set<NormalDn> names = new HashSet<>();
  private final List<NormalDn> bases = new ArrayList<>();
  private final List<NamePattern> patterns = new ArrayList<>();

  DnRule(List<Node.Scalar> values) throws InputException {
    for (Node.Scalar value : values) {
      if (value.kind() == Node.Kind.TEXT) {
        add(value.text());
      }
    }
  }

  @Override
  public boolean test(Candidate candidate) {
    return names.contains(candidate.dn())
        || bases.stream().anyMatch(candidate.dn()::isBelow)
        || patterns.stream().anyMatch(each -> candidate.dnForms().stream().anyMatch(each::matches));
  }

  private void add(String text) throws InputException {
    if (!FieldRule.isPattern(text)) {
      // Text that is no DN equals no subject. It may be there for another realm's users.
      NormalDn.parse(text).ifPresent(names::add);
      return;
    }
    String masked = DnForms.maskPattern(text);
    if (!masked.equals(text)) {
      NamePattern.compile(text); // So that an error quotes what was typed.
    }
    patterns.add(NamePattern.compile(masked));
    if (text.startsWith(SUBTREE) && text.indexOf('*', 1) < 0) {
      NormalDn.parse(text.substring(SUBTREE.length())).ifPresent(bases::add);
    }
  }
}
