package dev.certrealm.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;

/**
 * Collects the log. slf4j-simple looks up {@code System.err} for each line, so this swaps that
 * stream, and cannot be used by tests that run in parallel.
 */
public final class LogCapture implements AutoCloseable {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final PrintStream original = System.err;

  private LogCapture() {
    System.setErr(new PrintStream(bytes, true, UTF_8));
  }

  /** Collects what any thread logs until {@link #close()}. */
  public static LogCapture start() {
    return new LogCapture();
  }

  /** Returns what is logged while the action runs. */
  public static String during(Runnable action) {
    try (LogCapture log = start()) {
      action.run();
      return log.text();
    }
  }

  /** Returns the log so far, with {@code \n} for line ends. */
  public String text() {
    return bytes.toString(UTF_8).replace(System.lineSeparator(), "\n");
  }

  @Override
  public void close() {
    System.setErr(original);
  }
}
