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
import java.util.function.ToIntFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A rule on the field {@code dn}: it holds where any value matches. Only strings can. */
final class DnRule implements Rule {
  private static final Logger LOG = LoggerFactory.getLogger("dev.certrealm.roles.DnRule");
  static final String FIELD = "dn";
  private static final String SUBTREE = "*,";

  // Keys are cut to this length, so that a user with a huge DN cannot have huge ones made.
  private static final int MOST_OF_ENDING = 256;

  private final boolean denies;
  private final Set<NormalDn> names = new HashSet<>();
  private final List<NormalDn> bases = new ArrayList<>();
  private final List<NamePattern> patterns = new ArrayList<>();
  private final List<NamePattern> patternsOverEscapes = new ArrayList<>();

  // Each DN that matches has one of these, unless there is a pattern that may end in any way.
  private final Set<Object> endings = new HashSet<>();
  private boolean mayEndAnyhow;

  /** {@code denies} says that a match takes roles away, as under {@code except}. */
  DnRule(List<Node.Scalar> values, boolean denies) throws InputException {
    this.denies = denies;
    for (Node.Scalar value : values) {
      if (value.kind() == Node.Kind.TEXT && FieldRule.isPattern(value.text())) {
        addPattern(value.text());
      } else if (value.kind() == Node.Kind.TEXT) {
        addName(value.text());
      }
    }
  }

  @Override
  public boolean matches(Candidate candidate) {
    NormalDn dn = denies ? candidate.looseDn() : candidate.dn();
    return names.contains(dn)
        || bases.stream().anyMatch(dn::isBelow)
        || patterns.stream().anyMatch(each -> candidate.dnForms().stream().anyMatch(each::matches))
        || patternsOverEscapes.stream()
            .anyMatch(each -> each.matches(DnForms.withEscapes(candidate.dn())));
  }

  @Override
  public Optional<Set<IndexKey>> keys(ToIntFunction<IndexKey> load) {
    return denies || mayEndAnyhow ? Optional.empty() : Optional.of(IndexKey.of(FIELD, endings));
  }

  /** Returns the whole DN, the empty one, and what follows each comma in each of its forms. */
  static List<Object> endingsOf(Candidate candidate) {
    String normal = candidate.dn().toString();
    List<Object> endings = new ArrayList<>(List.of(ending(normal, 0), ""));
    List<String> forms = new ArrayList<>(candidate.dnForms());
    forms.add(normal);
    for (String form : forms) {
      for (int comma = form.indexOf(','); comma >= 0; comma = form.indexOf(',', comma + 1)) {
        endings.add(ending(form, comma + 1));
      }
    }
    return endings;
  }

  private NormalDn comparable(NormalDn dn) {
    return denies ? dn.foldedLoosely() : dn;
  }

  private static String ending(String text, int from) {
    return text.substring(Math.max(from, text.length() - MOST_OF_ENDING));
  }

  /**
   * Text that can match no subject is only a warning, since it may be meant for another kind of
   * realm.
   */
  private void addName(String text) {
    Optional<NormalDn> name = NormalDn.parse(text);
    name.map(this::comparable).ifPresent(names::add);
    name.ifPresent(dn -> endings.add(ending(dn.toString(), 0)));
    name.map(NormalDn::doubt)
        .orElse(Optional.of("is no DN, and matches nobody; a value with a comma needs quotes"))
        .ifPresent(doubt -> LOG.warn("The dn {} of a role rule {}", SafeText.quote(text), doubt));
  }

  private void addPattern(String text) throws InputException {
    NamePattern pattern = compile(DnPattern.withLetters(text));
    patterns.add(pattern);
    int comma = pattern.fixedEnd().indexOf(',');
    endings.add(ending(pattern.fixedEnd(), comma + 1));
    mayEndAnyhow |= comma < 0;
    if (DnPattern.needsEscapes(text, denies)) {
      mayEndAnyhow = true;
      patternsOverEscapes.add(compile(text));
    }
    if (text.startsWith(SUBTREE) && text.indexOf('*', 1) < 0) {
      Optional<NormalDn> base = NormalDn.parse(text.substring(SUBTREE.length()));
      base.map(this::comparable).ifPresent(bases::add);
      base.ifPresent(dn -> endings.add(ending(dn.toString(), 0)));
    }
  }

  private NamePattern compile(String text) throws InputException {
    NamePattern asTyped = NamePattern.compile(text);
    String masked = DnPattern.mask(text);
    NamePattern guarded = masked.equals(text) ? asTyped : NamePattern.compile(masked);
    // Whoever a separator inside a value or a change of case shuts out in Elasticsearch stays shut
    // out.
    return denies
        ? form ->
            guarded.matches(form)
                || LetterCase.looseForms(DnForms.unmask(form)).stream().anyMatch(asTyped::matches)
        : guarded;
  }
}
