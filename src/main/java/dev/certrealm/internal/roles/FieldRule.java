package dev.certrealm.internal.roles;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Node;
import dev.certrealm.internal.principal.NamePattern;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToIntFunction;

/** A rule on one field other than {@code dn}: it holds where any value matches. */
final class FieldRule implements Rule {
  private final String field;
  private final boolean foldsLoosely;
  // Strings, booleans, and numbers with no trailing zeros.
  private final Set<Object> exact = new HashSet<>();
  private final List<NamePattern> patterns = new ArrayList<>();
  private boolean matchesAbsent;

  /** {@code denies} says that a match takes roles away, as under {@code except}. */
  FieldRule(String field, List<Node.Scalar> values, boolean denies) throws InputException {
    this.field = field;
    this.foldsLoosely = denies && ignoresCase(field);
    for (Node.Scalar value : values) {
      switch (value.kind()) {
        case NULL -> matchesAbsent = true;
        case BOOLEAN -> exact.add(Boolean.valueOf(value.text()));
        case NUMBER -> exact.add(wholeNumber(value.text()));
        case TEXT -> addText(value.text());
      }
    }
  }

  static boolean isPattern(String text) {
    return NamePattern.isRegex(text) || text.contains("*");
  }

  @Override
  public boolean matches(Candidate candidate) {
    return (matchesAbsent && candidate.field(field) == null)
        || formsOf(field, candidate).stream().anyMatch(this::matchesForm);
  }

  private boolean matchesForm(Object form) {
    return matchesAsItIs(form)
        || (foldsLoosely
            && form instanceof String text
            && (matchesAsItIs(LetterCase.foldLoosely(text))
                || LetterCase.looseForms(text).stream().anyMatch(this::matchesAsItIs)));
  }

  private boolean matchesAsItIs(Object form) {
    return exact.contains(form)
        || (form instanceof String text && patterns.stream().anyMatch(each -> each.matches(text)));
  }

  @Override
  public Optional<Set<IndexKey>> keys(ToIntFunction<IndexKey> load) {
    return matchesAbsent || foldsLoosely || !patterns.isEmpty()
        ? Optional.empty()
        : Optional.of(IndexKey.of(field, exact));
  }

  /** Returns a field's values in each form that a rule may match. */
  static List<Object> formsOf(String field, Candidate candidate) {
    Object value = candidate.field(field);
    List<Object> forms = new ArrayList<>();
    for (Object item : value instanceof List<?> items ? items : Collections.singleton(value)) {
      if (item instanceof String text && ignoresCase(field)) {
        Collections.addAll(forms, text, LetterCase.lower(text), LetterCase.upper(text));
      } else if (item instanceof String || item instanceof Boolean) {
        forms.add(item);
      } else if (item instanceof Number number && Double.isFinite(number.doubleValue())) {
        forms.add(new BigDecimal(number.toString()).stripTrailingZeros());
      }
    }
    return forms;
  }

  /** As in Elasticsearch, and as the same attribute does in a dn rule. */
  private static boolean ignoresCase(String field) {
    return field.equals(Candidate.GROUPS);
  }

  private void addText(String text) throws InputException {
    // Case is part of a regular expression's syntax, as in \D, so that stays as it was typed.
    boolean folds = ignoresCase(field) && !NamePattern.isRegex(text);
    add(folds ? LetterCase.lower(text) : text);
    if (folds && foldsLoosely) {
      add(LetterCase.foldLoosely(text));
    }
  }

  private void add(String text) throws InputException {
    if (isPattern(text)) {
      patterns.add(NamePattern.compile(text));
    } else {
      exact.add(text);
    }
  }

  /** Elasticsearch reads a rule's number as a long, so 7.9 is 7. */
  private static BigDecimal wholeNumber(String text) throws InputException {
    double roughly = Double.parseDouble(text);
    if (!(Math.abs(roughly) <= 0x1p63)) {
      throw new InputException(
          "the number " + SafeText.quote(text) + " is out of range", "keep it within 64 bits");
    }
    return Math.abs(roughly) < 0.5
        ? BigDecimal.ZERO
        : new BigDecimal(text).setScale(0, RoundingMode.DOWN).stripTrailingZeros();
  }
}
