package dev.certrealm.diagnostics;

import dev.certrealm.internal.diagnostics.Problems;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.List;

/**
 * The settings cannot be used. The message lists every problem, so any logger shows them all, and
 * {@link #printStackTrace()} prints that list before and after the trace.
 */
public final class ConfigurationException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Problem[] problems;

  static {
    Problems.NEW_EXCEPTION.set(ConfigurationException::new);
  }

  private ConfigurationException(String source, List<Problem> problems) {
    super(SummaryText.ofProblems(source, problems));
    this.problems = problems.toArray(Problem[]::new);
    problems.forEach(problem -> problem.cause().ifPresent(this::addSuppressed));
  }

  /** Returns the problems; there is at least one. */
  public List<Problem> problems() {
    return List.of(problems);
  }

  @Override
  public void printStackTrace(PrintStream out) {
    out.print(framedTrace());
  }

  @Override
  public void printStackTrace(PrintWriter out) {
    out.print(framedTrace());
  }

  /** Prints the trace alone, for a caller that puts its own summary around it. */
  void printBareTrace(PrintWriter out) {
    super.printStackTrace(out);
  }

  private String framedTrace() {
    return SummaryText.aroundTrace(StartupSummary.of(this), this);
  }
}
