package dev.certrealm.fuzz;

import dev.certrealm.internal.input.InputFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs one target for a time: {@code Fuzz TARGET SECONDS FOLDER}. Inputs that show a fault are kept
 * in {@code FOLDER/TARGET/findings}, and with 0 seconds they are only tried again.
 */
public final class Fuzz {
  private static final int MOST_SECONDS_FOR_AN_INPUT = 10;
  private static final String SANITIZERS = "com.code_intelligence.jazzer.sanitizers.";

  private Fuzz() {}

  /** Exits with 1 if there is a finding, and with 2 if nothing could be run. */
  public static void main(String[] args) throws IOException, InterruptedException {
    if (args.length != 3 || !Driver.TARGETS.containsKey(args[0]) || !args[1].matches("\\d{1,9}")) {
      System.err.println(
          "Give -Dfuzz.target, one of "
              + Driver.TARGETS.keySet()
              + ", and a whole number for -Dfuzz.seconds");
      System.exit(2);
    }
    Path folder = Path.of(args[2], args[0]).toAbsolutePath();
    for (String name : List.of("corpus", "seeds", "findings", "files")) {
      Files.createDirectories(folder.resolve(name));
    }
    int seconds = Integer.parseInt(args[1]);
    System.exit(seconds == 0 ? replay(args[0], folder) : fuzz(args[0], folder, seconds));
  }

  private static int fuzz(String target, Path folder, int seconds)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    // Jazzer goes on after an exception, but a timeout ends its JVM.
    for (long left = seconds;
        left > 0;
        left = seconds - Duration.ofNanos(System.nanoTime() - start).toSeconds()) {
      int known = findings(folder).size();
      if (jazzer(target, folder, "--keep_going=0", "-max_total_time=" + left, "corpus", "seeds")
          == 0) {
        break;
      } else if (findings(folder).size() == known) {
        System.err.println("Jazzer failed with no new finding");
        return known == 0 ? 2 : 1;
      }
    }
    List<Path> findings = findings(folder);
    System.out.println(target + ": " + findings.size() + " findings");
    findings.forEach(System.out::println);
    return findings.isEmpty() ? 0 : 1;
  }

  private static int replay(String target, Path folder) throws IOException, InterruptedException {
    int status = 0;
    for (Path finding : findings(folder)) {
      if (jazzer(target, folder, finding.toString()) != 0) {
        System.out.println("Still fails: " + finding);
        status = 1;
      }
    }
    return status;
  }

  private static int jazzer(String target, Path folder, String... options)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:+UseSerialGC",
                // Findings are told apart by their traces.
                "-XX:-OmitStackTraceInFastThrow",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=off",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + Driver.class.getName(),
                "--target_args=" + target,
                "--instrumentation_includes=dev.certrealm.**",
                "--custom_hook_includes=dev.certrealm.**",
                // Settings may hold a regular expression, so to compile one is no injection.
                "--disabled_hooks=" + SANITIZERS + "RegexInjection",
                "--reproducer_path=files",
                "-artifact_prefix=findings/",
                "-timeout=" + MOST_SECONDS_FOR_AN_INPUT,
                "-max_len=16384",
                "-print_final_stats=1"));
    command.addAll(List.of(options));
    return new ProcessBuilder(command).directory(folder.toFile()).inheritIO().start().waitFor();
  }

  private static List<Path> findings(Path folder) throws IOException {
    return InputFiles.listFolder(folder.resolve("findings"));
  }
}
