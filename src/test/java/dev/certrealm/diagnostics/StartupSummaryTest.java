package dev.certrealm.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.PkiRealm;
import dev.certrealm.support.Failures;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.InvocationTargetException;
import java.net.BindException;
import java.util.concurrent.ExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class StartupSummaryTest {
  @Test
  void loneExceptionIsOneBulletUnderTheHeadline() {
    assertThat(summaryOf(new IOException("disk full")))
        .isEqualTo("Start-up failed:\n * disk full (IOException)");
  }

  @Test
  void wrappersThatOnlyRepeatTheirCauseAreDropped() {
    IOException root = new IOException("disk full");
    Throwable wrapped =
        new InvocationTargetException(
            new ExecutionException(new UncheckedIOException("disk full", root)));

    assertThat(summaryOf(wrapped)).isEqualTo(summaryOf(root));
  }

  @Test
  void outermostMessageOfItsOwnIsTheHeadlineAndTheRootCauseTheBullet() {
    Throwable middle = new IllegalStateException("no bean", new IOException("disk full"));
    Throwable failure = new RuntimeException(new Exception("cannot start the server", middle));

    assertThat(summaryOf(failure))
        .isEqualTo(
            "Start-up failed: cannot start the server (Exception)\n * disk full (IOException)");
  }

  @Test
  void wrappedConfigurationExceptionIsTheWholeSummary() {
    ConfigurationException ours = badRealm("staff");

    assertThat(summaryOf(new IllegalStateException("no bean", new RuntimeException(ours))))
        .isEqualTo(ours.getMessage());
  }

  @Test
  void configurationExceptionIsFoundAmongSuppressedOnes() {
    ConfigurationException ours = badRealm("staff");
    Throwable failure = new IOException("cannot close");
    failure.addSuppressed(new RuntimeException(ours));

    assertThat(summaryOf(failure)).containsSubsequence(ours.getMessage().lines().toList());
  }

  @Test
  void whatWasThrownComesBeforeASuppressedConfigurationException() {
    Throwable failure = new IllegalStateException("no bean", new BindException("port in use"));
    failure.addSuppressed(badRealm("staff"));

    assertThat(summaryOf(failure))
        .containsSubsequence("port in use (BindException)", "realms.staff: it trusts nothing");
  }

  @Test
  void severalConfigurationExceptionsAreEachToldOnce() {
    ConfigurationException staff = badRealm("staff");
    Throwable failure = new IllegalStateException("no bean: " + staff, staff);
    failure.addSuppressed(badRealm("guests"));

    assertThat(summaryOf(failure))
        .startsWith("Start-up failed: no bean")
        .containsOnlyOnce("realms.staff: it trusts nothing")
        .containsOnlyOnce("realms.guests: it trusts nothing");
  }

  @Test
  void eachSuppressedExceptionGivesItsRootCause() {
    Throwable failure = new IllegalStateException("no bean", new IOException("disk full"));
    failure.addSuppressed(new RuntimeException("cannot stop", new BindException("port in use")));

    assertThat(summaryOf(failure).lines().skip(1))
        .containsExactly(" * disk full (IOException)", " * port in use (BindException)");
  }

  @Test
  void namedTypeIsListedWithItsCausesBelowIt() {
    Throwable root = new RuntimeException(new IllegalArgumentException("port 80"));
    Throwable failure = new Exception("no bean", new BindException("cannot bind").initCause(root));

    assertThat(StartupSummary.of(failure, IOException.class))
        .hasToString(
            """
            Start-up failed: no bean (Exception)
             * cannot bind (BindException)
               - caused by: port 80 (IllegalArgumentException)\
            """);
  }

  @Test
  void namedTypeIsListedBesideOurOwn() {
    Throwable failure = new IllegalStateException("no bean", badRealm("staff"));
    failure.addSuppressed(new BindException("port in use"));

    assertThat(StartupSummary.of(failure, BindException.class).toString())
        .contains("realms.staff: it trusts nothing", " * port in use (BindException)");
  }

  @Test
  void namedTypeThatIsAbsentLeavesTheRootCause() {
    Throwable failure = new IllegalStateException("no bean", new IOException("disk full"));

    assertThat(StartupSummary.of(failure, BindException.class)).hasToString(summaryOf(failure));
  }

  @Test
  void cycleOfCausesAndSuppressedExceptionsEndsInAFewLines() {
    Exception first = new Exception("first");
    Exception second = new Exception("second", first);
    first.initCause(second);
    second.addSuppressed(first);

    assertThat(summaryOf(first)).contains("first", "second").hasSizeLessThan(200);
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(strings = {"", " \n"})
  void exceptionWithNoMessageIsToldByItsType(String message) {
    assertThat(summaryOf(new RuntimeException(message, new IOException(message))))
        .isEqualTo("Start-up failed:\n * IOException");
  }

  @Test
  void chainTenThousandDeepGivesItsTwoEnds() {
    assertThat(summaryOf(chainOf(10_000)))
        .isEqualTo("Start-up failed: level 10000 (Exception)\n * disk full (IOException)");
  }

  @Test
  void longChainBelowANamedTypeShrinksToItsEndsAndACount() {
    String summary = StartupSummary.of(chainOf(10_000), Exception.class).toString();

    assertThat(summary)
        .containsSubsequence("level 10000", "level 9999", "(9995 more causes)", "disk full")
        .hasLineCount(8);
  }

  @Test
  void floodOfSuppressedExceptionsShrinksToACount() {
    Throwable failure = new IOException("worker 0");
    for (int i = 1; i < 60; i++) {
      failure.addSuppressed(new IOException("worker " + i));
    }

    assertThat(summaryOf(failure)).endsWith(" * worker 49 (IOException)\n * and 10 more");
  }

  @Test
  void exceptionWhoseMethodsThrowIsToldByItsType() {
    assertThat(summaryOf(new Exception("no bean", new BrokenException())))
        .endsWith("\n * BrokenException");
  }

  @Test
  void messageCannotForgeABulletOrMoveTheCursor() {
    assertThat(summaryOf(new IOException("one\r\n * two\u001b[2J")))
        .isEqualTo("Start-up failed:\n * one * two\\u001b[2J (IOException)");
  }

  @Test
  void hugeMessageIsCutShort() {
    assertThat(summaryOf(new IOException("x".repeat(100_000))))
        .endsWith("x... (IOException)")
        .hasSizeLessThan(500);
  }

  private static String summaryOf(Throwable failure) {
    return StartupSummary.of(failure).toString();
  }

  private static ConfigurationException badRealm(String name) {
    return Failures.failureOf(() -> PkiRealm.builder(name).build());
  }

  static Throwable chainOf(int depth) {
    Throwable failure = new IOException("disk full");
    for (int level = 1; level <= depth; level++) {
      failure = new Exception("level " + level, failure);
      failure.setStackTrace(new StackTraceElement[0]);
    }
    return failure;
  }

  static final class BrokenException extends Exception {
    private static final long serialVersionUID = 1L;

    @Override
    public String getMessage() {
      throw new IllegalStateException();
    }

    @Override
    public synchronized Throwable getCause() {
      throw new IllegalStateException();
    }
  }
}
