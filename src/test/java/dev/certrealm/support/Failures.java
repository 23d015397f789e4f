package dev.certrealm.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.certrealm.diagnostics.ConfigurationException;
import dev.certrealm.diagnostics.Problem;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.function.Executable;

/** Catches what a failed start throws. */
public final class Failures {
  private Failures() {}

  /** Requires the start to fail for its settings. */
  public static ConfigurationException failureOf(Executable start) {
    return assertThrows(ConfigurationException.class, start);
  }

  /** Requires the start to fail with exactly one problem. */
  public static Problem onlyProblemOf(Executable start) {
    List<Problem> problems = failureOf(start).problems();
    assertThat(problems).hasSize(1);
    return problems.get(0);
  }

  /** Returns what {@code printStackTrace} prints, with {@code \n} for line ends. */
  public static String traceOf(Throwable failure) {
    StringWriter text = new StringWriter();
    failure.printStackTrace(new PrintWriter(text));
    return text.toString().replace(System.lineSeparator(), "\n");
  }
}
