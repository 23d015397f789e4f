package dev.certrealm.internal.roles;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import dev.certrealm.internal.input.Node;
import dev.certrealm.internal.principal.NamePattern;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A rule on one field other than {@code dn}: it holds where any value matches. */
final class FieldRule implements Predicate<Candidate> {
  private final String field;
  // As in Elasticsearch, and as the same attribute does in a dn rule.
  private final boolean ignoresCase;
  // Strings, booleans, and numbers with no trailing zeros.
  private final Set<Object> exact = new HashSet<>();
  private final List<NamePattern> patterns = new ArrayList<>();
  private boolean matchesAbsent;

  FieldRule(String field, List<Node.Scalar> values) throws InputException {
    this.field = field;
    this.ignoresCase = field.equals(Candidate.GROUPS);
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
  public boolean test(Candidate candidate) {
    Object value = candidate.field(field);
    return value instanceof List<?> items ? items.stream().anyMatch(this::matches) : matches(value);
  }

  private boolean matches(@Nullable Object value) {
    if (value instanceof String text) {
      return matchesText(text)
          || (ignoresCase
              && (matchesText(LetterCase.lower(text)) || matchesText(LetterCase.upper(text))));
    } else if (value instanceof Number number) {
      return Double.isFinite(number.doubleValue())
          && exact.contains(new BigDecimal(number.toString()).stripTrailingZeros());
    }
    return value == null ? matchesAbsent : value instanceof Boolean && exact.contains(value);
  }

  private boolean matchesText(String text) {
    return exact.contains(text) || patterns.stream().anyMatch(each -> each.matches(text));
  }

  private void addText(String text) throws InputException {
    if (isPattern(text)) {
      patterns.add(NamePattern.compile(text));
    } else {
      exact.add(ignoresCase ? LetterCase.lower(text) : text);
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
