package dev.certrealm.support;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs another program, for the tests of the interop profile. */
public final class Program {
  private static final int MOST_SECONDS = 120;

  private Program() {}

  /** What a program printed, standard error included, and its exit status. */
  public record Outcome(int status, String output) {}

  /** Runs it in a folder to its end. */
  public static Outcome run(Path folder, String... command)
      throws IOException, InterruptedException {
    Path log = Files.createTempFile("program", ".log");
    try {
      Process process =
          new ProcessBuilder(command)
              .directory(folder.toFile())
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      process.getOutputStream().close();
      if (!process.waitFor(MOST_SECONDS, TimeUnit.SECONDS)) {
        process.destroyForcibly();
        throw new AssertionError(
            List.of(command) + " did not end: " + Files.readString(log, ISO_8859_1));
      }
      return new Outcome(process.exitValue(), Files.readString(log, ISO_8859_1));
    } finally {
      Files.delete(log);
    }
  }

  /** Runs it, requires success, and returns what it printed. */
  public static String output(Path folder, String... command)
      throws IOException, InterruptedException {
    Outcome outcome = run(folder, command);
    assertThat(outcome.status()).as("%s printed %s", List.of(command), outcome.output()).isZero();
    return outcome.output();
  }
}
