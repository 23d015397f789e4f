package dev.certrealm.internal.roles;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Node;
import dev.certrealm.internal.principal.NamePattern;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A rule on the field {@code dn}: it holds where any value matches. Only strings can. */
final class DnRule implements Predicate<Candidate> {
  private static final Logger LOG = LoggerFactory.getLogger("dev.certrealm.roles.DnRule");
  private static final String SUBTREE = "*,";

  private final Set<NormalDn> names = new HashSet<>();
  private final List<NormalDn> bases = new ArrayList<>();
  private final List<NamePattern> patterns = new ArrayList<>();
  private final List<NamePattern> patternsOverEscapes = new ArrayList<>();

  /** {@code denies} says that a match takes roles away, as under {@code except}. */
  DnRule(List<Node.Scalar> values, boolean denies) throws InputException {
    for (Node.Scalar value : values) {
      if (value.kind() == Node.Kind.TEXT && FieldRule.isPattern(value.text())) {
        addPattern(value.text(), denies);
      } else if (value.kind() == Node.Kind.TEXT) {
        addName(value.text());
      }
    }
  }

  @Override
  public boolean test(Candidate candidate) {
    return names.contains(candidate.dn())
        || bases.stream().anyMatch(candidate.dn()::isBelow)
        || patterns.stream().anyMatch(each -> candidate.dnForms().stream().anyMatch(each::matches))
        || patternsOverEscapes.stream()
            .anyMatch(each -> each.matches(DnForms.withEscapes(candidate.dn())));
  }

  /**
   * Text that can match no subject is only a warning, since it may be meant for another kind of
   * realm.
   */
  private void addName(String text) {
    Optional<NormalDn> name = NormalDn.parse(text);
    name.ifPresent(names::add);
    name.map(NormalDn::doubt)
        .orElse(Optional.of("is no DN, and matches nobody; a value with a comma needs quotes"))
        .ifPresent(doubt -> LOG.warn("The dn {} of a role rule {}", SafeText.quote(text), doubt));
  }

  private void addPattern(String text, boolean denies) throws InputException {
    patterns.add(compile(DnPattern.withLetters(text), denies));
    if (DnPattern.needsEscapes(text)) {
      patternsOverEscapes.add(compile(text, denies));
    }
    if (text.startsWith(SUBTREE) && text.indexOf('*', 1) < 0) {
      NormalDn.parse(text.substring(SUBTREE.length())).ifPresent(bases::add);
    }
  }

  private static NamePattern compile(String text, boolean denies) throws InputException {
    NamePattern asTyped = NamePattern.compile(text);
    String masked = DnPattern.mask(text);
    NamePattern guarded = masked.equals(text) ? asTyped : NamePattern.compile(masked);
    // Whoever a separator inside a value shuts out in Elasticsearch stays shut out.
    return denies
        ? form -> guarded.matches(form) || asTyped.matches(DnForms.unmask(form))
        : guarded;
  }
}
