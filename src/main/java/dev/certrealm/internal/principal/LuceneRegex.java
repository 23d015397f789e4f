package dev.certrealm.internal.principal;

import dev.certrealm.internal.diagnostics.SafeText;
import dev.certrealm.internal.input.InputException;
import java.util.regex.Pattern;
import org.apache.lucene.util.automaton.Automaton;
import org.apache.lucene.util.automaton.CharacterRunAutomaton;
import org.apache.lucene.util.automaton.RegExp;
import org.apache.lucene.util.automaton.TooComplexToDeterminizeException;

/** The only class that links to Lucene. An automaton matches in one pass, with no backtracking. */
final class LuceneRegex {
  // Lucene's default, as in Elasticsearch. At ten times this, one pattern can take a minute.
  private static final int WORK_LIMIT = 10_000;
  private static final int LONGEST = 4_000;
  // Lucene's own guard multiplies the count by the size, which could overflow past this.
  private static final Pattern HUGE_COUNT = Pattern.compile("\\{(?:\\d*,)?0*[1-9]\\d{4,}[,}]");

  private LuceneRegex() {}

  static NamePattern compile(String slashed) throws InputException {
    if (slashed.length() > LONGEST || HUGE_COUNT.matcher(slashed).find()) {
      throw tooComplex(slashed);
    }
    try {
      String regex = slashed.substring(1, slashed.length() - 1);
      Automaton automaton = new RegExp(regex).toAutomaton(WORK_LIMIT);
      return new CharacterRunAutomaton(automaton, WORK_LIMIT)::run;
    } catch (TooComplexToDeterminizeException | StackOverflowError e) {
      throw tooComplex(slashed);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          SafeText.quote(slashed) + " is not a regular expression: " + e.getMessage(),
          "use Lucene's syntax, in which \" @ & ~ < and # have meanings and need a backslash");
    }
  }

  private static InputException tooComplex(String slashed) {
    return new InputException(
        SafeText.quote(slashed) + " is too complex: it passes the limit on the work of compiling",
        "use smaller repeat counts, or split it into several");
  }
}
