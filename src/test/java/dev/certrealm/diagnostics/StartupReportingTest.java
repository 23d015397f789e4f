package dev.certrealm.diagnostics;

import static dev.certrealm.support.Failures.traceOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.certrealm.support.LogCapture;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The two calls that put a summary on the screen: {@code log} and {@code run}. */
class StartupReportingTest {
  private static final Logger LOG = LoggerFactory.getLogger(StartupReportingTest.class);

  private final Exception failure = new Exception("no bean", new IOException("disk {} full"));
  private final String summary = StartupSummary.of(failure).toString();

  @Test
  void logHasTheSummaryBeforeTheTraceAndLast() {
    String log = LogCapture.during(() -> StartupSummary.of(failure).log(LOG));

    assertThat(log)
        .containsSubsequence("ERROR", summary, "\tat ", "Caused by: ", "ERROR", summary)
        .endsWith(summary + "\n");
  }

  @Test
  void logEndsWithTheSummaryWhereTheLoggerCannotPrintTheTrace() {
    StartupSummary broken = StartupSummary.of(new StartupSummaryTest.BrokenException());

    assertThat(LogCapture.during(() -> broken.log(LOG))).endsWith(broken + "\n");
  }

  @Test
  void logEndsWithTheSummaryOfAChainTenThousandDeep() {
    StartupSummary deep = StartupSummary.of(StartupSummaryTest.chainOf(10_000));

    assertThat(LogCapture.during(() -> deep.log(LOG))).endsWith(deep + "\n");
  }

  @Test
  void mainThatSucceedsRunsOnce() {
    AtomicInteger runs = new AtomicInteger();

    StartupSummary.run(runs::incrementAndGet);

    assertThat(runs).hasValue(1);
  }

  @Test
  void mainThatFailsThrowsUncheckedWithTheFailureAsCause() {
    Throwable thrown = thrownByMain(failure);

    assertThat(thrown).isInstanceOf(RuntimeException.class).hasMessage(summary);
    assertThat(thrown.getCause()).isSameAs(failure);
  }

  @Test
  void uncaughtFailureOfMainPrintsTheSummaryOnBothSidesOfTheTrace() {
    ByteArrayOutputStream screen = new ByteArrayOutputStream();

    // The JVM reports an uncaught exception through this overload.
    thrownByMain(failure).printStackTrace(new PrintStream(screen, true, UTF_8));

    assertThat(screen.toString(UTF_8).replace(System.lineSeparator(), "\n"))
        .startsWith(summary)
        .contains(traceOf(failure))
        .endsWith(summary + "\n");
  }

  @Test
  void errorInMainIsSummarisedToo() {
    Throwable thrown =
        catchThrowable(
            () ->
                StartupSummary.run(
                    () -> {
                      throw new NoClassDefFoundError("org/example/Driver");
                    }));

    assertThat(thrown).hasMessageContaining("org/example/Driver (NoClassDefFoundError)");
  }

  @Test
  void mainWrapperListsTheNamedTypes() {
    Throwable thrown =
        catchThrowable(
            () ->
                StartupSummary.run(
                    () -> {
                      throw failure;
                    },
                    Exception.class));

    assertThat(thrown).hasMessageContaining(" * no bean (Exception)\n   - caused by: disk");
  }

  @Test
  void mainWhoseTraceCannotBePrintedStillEndsWithTheSummary() {
    assertThat(traceOf(thrownByMain(new StartupSummaryTest.BrokenException())))
        .contains("cannot be printed")
        .endsWith(" * BrokenException\n");
  }

  @Test
  void interruptedMainKeepsItsInterruptFlag() {
    thrownByMain(new InterruptedException());

    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void neitherCallTouchesTheUncaughtExceptionHandlers() {
    var byDefault = Thread.getDefaultUncaughtExceptionHandler();
    var ofThread = Thread.currentThread().getUncaughtExceptionHandler();

    LogCapture.during(() -> StartupSummary.of(thrownByMain(failure)).log(LOG));

    assertThat(Thread.getDefaultUncaughtExceptionHandler()).isSameAs(byDefault);
    assertThat(Thread.currentThread().getUncaughtExceptionHandler()).isSameAs(ofThread);
  }

  private static Throwable thrownByMain(Exception failure) {
    return catchThrowable(
        () ->
            StartupSummary.run(
                () -> {
                  throw failure;
                }));
  }
}
