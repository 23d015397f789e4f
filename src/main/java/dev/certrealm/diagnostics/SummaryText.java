package dev.certrealm.diagnostics;

import dev.certrealm.internal.diagnostics.Causes;
import dev.certrealm.internal.diagnostics.SafeText;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;

/** The layout of a start-up summary: a headline, bullets, and causes indented below them. */
final class SummaryText {
  private static final int MOST_BULLETS = 50;
  private static final int FIRST_CAUSES = 3;
  private static final int LAST_CAUSES = 2;

  private SummaryText() {}

  static String ofProblems(String source, List<Problem> problems) {
    String count = problems.size() == 1 ? "1 problem" : problems.size() + " problems";
    List<String> bullets = problems.stream().map(SummaryText::bullet).toList();
    return list(count + " in " + SafeText.escape(source) + ":", bullets);
  }

  static String list(String headline, List<String> bullets) {
    StringBuilder text = new StringBuilder(headline);
    bullets.stream().limit(MOST_BULLETS).forEach(bullet -> text.append("\n * ").append(bullet));
    if (bullets.size() > MOST_BULLETS) {
      text.append("\n * and ").append(bullets.size() - MOST_BULLETS).append(" more");
    }
    return text.toString();
  }

  static String bullet(Throwable failure) {
    if (failure instanceof ConfigurationException) {
      return Causes.messageOf(failure).replace("\n", "\n  ");
    }
    List<Throwable> chain = Causes.worthTelling(failure);
    return Causes.describe(chain.get(0)) + causes(chain.subList(1, chain.size()));
  }

  private static String bullet(Problem problem) {
    return problem
        + problem.advice().map(advice -> "\n     " + advice).orElse("")
        + problem.cause().map(cause -> causes(Causes.worthTelling(cause))).orElse("");
  }

  private static String causes(List<Throwable> chain) {
    StringBuilder text = new StringBuilder();
    int leftOut = chain.size() - FIRST_CAUSES - LAST_CAUSES;
    for (int i = 0; i < chain.size(); i++) {
      if (i < FIRST_CAUSES || i >= chain.size() - LAST_CAUSES || leftOut == 1) {
        text.append("\n   - caused by: ").append(Causes.describe(chain.get(i)));
      } else if (i == FIRST_CAUSES) {
        text.append("\n   - (").append(leftOut).append(" more causes)");
      }
    }
    return text.toString();
  }

  static String aroundTrace(StartupSummary summary, Throwable failure) {
    String text = summary + "\n\n" + trace(failure) + "\n" + summary;
    return text.replaceAll("\r?\n", System.lineSeparator()) + System.lineSeparator();
  }

  private static String trace(Throwable failure) {
    StringWriter trace = new StringWriter();
    try {
      if (failure instanceof ConfigurationException ours) {
        ours.printBareTrace(new PrintWriter(trace));
        // Its message is the summary, which already stands on both sides.
        return trace.toString().replace(ours.toString(), ours.getClass().getName());
      }
      failure.printStackTrace(new PrintWriter(trace));
    } catch (RuntimeException | StackOverflowError e) {
      // The JDK prints causes by recursion. Explaining must never mask the failure.
      trace.append("\n(the rest of the trace cannot be printed)\n");
    }
    return trace.toString();
  }
}
