package dev.certrealm.diagnostics;

import dev.certrealm.internal.diagnostics.Causes;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.slf4j.Logger;

/**
 * A failed start in a few lines: a headline, then a bullet for each exception that matters, with
 * its causes below it. It takes any {@code Throwable}, and needs nothing else from certrealm.
 *
 * <pre>{@code
 * public static void main(String[] args) {
 *   StartupSummary.run(() -> new Service().start());
 * }
 * }</pre>
 */
public final class StartupSummary {
  private final Throwable failure;
  private final String text;

  private StartupSummary(Throwable failure, String text) {
    this.failure = failure;
    this.text = text;
  }

  /**
   * Summarises a failure. What matters is every {@link ConfigurationException}, and every exception
   * of the given types, among its causes and suppressed exceptions; where there is none, the root
   * causes. Where they are all suppressed ones, the root cause of what was thrown comes first.
   */
  @SafeVarargs
  public static StartupSummary of(Throwable failure, Class<? extends Throwable>... alsoMatter) {
    List<Class<? extends Throwable>> types = new ArrayList<>(List.of(ConfigurationException.class));
    for (Class<? extends Throwable> type : alsoMatter) {
      types.add(type);
    }
    List<Throwable> listed =
        new ArrayList<>(
            Causes.find(failure, found -> types.stream().anyMatch(type -> type.isInstance(found))));
    if (listed.isEmpty()) {
      listed.addAll(Causes.roots(failure));
    } else if (!Causes.leadsTo(failure, listed.get(0))) {
      listed.add(0, Causes.roots(failure).get(0));
    }
    if (listed.size() == 1 && listed.get(0) instanceof ConfigurationException only) {
      return new StartupSummary(failure, Causes.messageOf(only));
    }
    Throwable outermost = Causes.worthTelling(failure).get(0);
    boolean isListed =
        listed.stream().anyMatch(each -> Causes.worthTelling(each).get(0).equals(outermost));
    String headline = "Start-up failed:" + (isListed ? "" : " " + Causes.describe(outermost));
    List<String> bullets = listed.stream().map(SummaryText::bullet).distinct().toList();
    return new StartupSummary(failure, SummaryText.list(headline, bullets));
  }

  /**
   * Runs the body of a {@code main} method. If it fails, this throws an unchecked exception, caused
   * by the failure, that prints the summary before and after the failure's trace. The JVM then
   * reports it and sets the exit status as it does for any other. {@code alsoMatter} is as for
   * {@link #of}.
   */
  @SafeVarargs
  @SuppressWarnings("varargs") // The array is only read.
  public static void run(Startup startup, Class<? extends Throwable>... alsoMatter) {
    try {
      startup.start();
    } catch (Throwable failure) {
      if (failure instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      throw new StartupFailedException(of(failure, alsoMatter));
    }
  }

  /** Logs the summary with the trace, then once more, so that it is last on the screen. */
  public void log(Logger logger) {
    try {
      logger.error(text, failure);
    } catch (RuntimeException | StackOverflowError e) {
      // Loggers walk causes by recursion. Explaining must never mask the failure.
      logger.error("The trace cannot be logged: {}", e.getClass().getName());
    }
    logger.error(text);
  }

  /** Returns the summary, with lines separated by {@code \n}. */
  @Override
  public String toString() {
    return text;
  }

  /** The work of starting an application. */
  @FunctionalInterface
  public interface Startup {
    /** Starts it. */
    void start() throws Exception;
  }

  private static final class StartupFailedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String framedTrace;

    StartupFailedException(StartupSummary summary) {
      super(summary.text, summary.failure, false, false);
      this.framedTrace = SummaryText.aroundTrace(summary, summary.failure);
    }

    @Override
    public void printStackTrace(PrintStream out) {
      out.print(framedTrace);
    }

    @Override
    public void printStackTrace(PrintWriter out) {
      out.print(framedTrace);
    }
  }
}
