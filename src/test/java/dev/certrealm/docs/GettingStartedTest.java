package dev.certrealm.docs;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.internal.cli.Main;
import dev.certrealm.support.Program;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the shell blocks of docs/getting-started.md in order, and compares what each prints with the
 * text block below it. Only the port and the Maven build are replaced.
 */
@Tag("interop")
@Timeout(300)
class GettingStartedTest {
  private static final Pattern STEP =
      Pattern.compile("(?ms)^```sh\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?");
  private static final Pattern QUOTED_LOG_LINE = Pattern.compile("logs\\s+`([^`]+)`");
  private static final String PORT_IN_PAGE = "8443";
  private static final int MOST_TRIES = 600;

  @TempDir private Path clone;
  private Path workingDirectory;
  private Process server;
  private String port = "0";

  /**
   * Commands, the output that the page shows for them or null, and the prose that leads to them.
   */
  private record Step(String introduction, String commands, String shown) {}

  @Test
  void everyCommandPrintsWhatThePageShows() throws Exception {
    List<Step> steps = stepsOf(Files.readString(Path.of("docs/getting-started.md")));
    assertThat(steps.stream().map(Step::shown).map(String::valueOf).collect(joining()))
        .containsSubsequence("Listening on", "\"alice\"", "\"admin\"", "\"REVOKED\"");

    workingDirectory = clone;
    for (Step step : steps) {
      for (var line = QUOTED_LOG_LINE.matcher(step.introduction()); line.find(); ) {
        awaitServerLog(line.group(1));
      }
      if (step.commands().startsWith("mvn ")) {
        writeJarThatRunsThisBuild();
      } else if (step.commands().contains(" serve ")) {
        assertShown(step, startServer(step.commands()));
      } else if (step.shown() == null) {
        runToSuccess(step.commands());
      } else {
        assertShown(step, Program.run(workingDirectory, shell(step.commands())).output());
      }
    }
  }

  @AfterEach
  void stopServer() {
    if (server != null) {
      server.destroyForcibly().onExit().join();
    }
  }

  private static List<Step> stepsOf(String page) {
    List<Step> steps = new ArrayList<>();
    int end = 0;
    for (var block = STEP.matcher(page); block.find(); end = block.end()) {
      steps.add(new Step(page.substring(end, block.start()), block.group(1), block.group(2)));
    }
    assertThat(page.lines().filter(line -> line.matches("```\\w+")))
        .as("each block is a command or its output")
        .hasSize(steps.stream().mapToInt(step -> step.shown() == null ? 1 : 2).sum());
    return steps;
  }

  /** Tests run before Maven packages, so this jar only points at the classes under test. */
  private void writeJarThatRunsThisBuild() throws IOException {
    Manifest manifest = new Manifest();
    Attributes attributes = manifest.getMainAttributes();
    attributes.put(Attributes.Name.MANIFEST_VERSION, "1.0");
    attributes.put(Attributes.Name.MAIN_CLASS, Main.class.getName());
    attributes.put(
        Attributes.Name.CLASS_PATH,
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(entry -> Path.of(entry).toUri().toString())
            .collect(joining(" ")));
    Path jar = Files.createDirectory(clone.resolve("target")).resolve("certrealm-cli.jar");
    new JarOutputStream(Files.newOutputStream(jar), manifest).close();
  }

  /** The page's second terminal. Returns what the server has printed once it listens. */
  private String startServer(String command) throws Exception {
    server =
        new ProcessBuilder(shell("exec " + command))
            .directory(clone.toFile())
            .redirectErrorStream(true)
            .redirectOutput(serverLog().toFile())
            .start();
    String log = awaitServerLog("Listening on ");
    port = log.substring(log.lastIndexOf(':') + 1).strip();
    return log;
  }

  private String awaitServerLog(String text) throws Exception {
    for (int i = 0; i < MOST_TRIES && server.isAlive(); i++) {
      String log = Files.readString(serverLog());
      if (log.contains(text) && log.endsWith("\n")) {
        return log;
      }
      Thread.sleep(100);
    }
    throw new AssertionError(
        "the server did not log '" + text + "': " + Files.readString(serverLog()));
  }

  private Path serverLog() {
    return clone.resolve("serve.log");
  }

  /** Each block has a shell of its own, so a {@code cd} is carried over to the next. */
  private void runToSuccess(String commands) throws Exception {
    List<String> lines = Program.output(workingDirectory, shell(commands + "pwd")).lines().toList();
    workingDirectory = Path.of(lines.get(lines.size() - 1));
  }

  private String[] shell(String commands) {
    // At a terminal curl shows no progress meter. Nor may a proxy or a .curlrc come into it.
    String setUp = "curl() { command curl -q -sS --noproxy '*' \"$@\"; }\n";
    Path jdk = Path.of(System.getProperty("java.home"), "bin");
    return new String[] {
      "env",
      "PATH=" + jdk + File.pathSeparator + System.getenv("PATH"),
      "bash",
      "-ec",
      setUp + commands.replace(PORT_IN_PAGE, port)
    };
  }

  private void assertShown(Step step, String output) {
    String pattern =
        step.shown()
            .replace(PORT_IN_PAGE, port)
            .lines()
            .map(GettingStartedTest::patternOf)
            .collect(joining());
    assertThat(output)
        .withFailMessage(
            "%s%nprinted%n%s%nbut the page shows%n%s", step.commands(), output, step.shown())
        .matches(pattern);
  }

  /** Three dots alone stand for any lines, and within a line for any part of it. */
  private static String patternOf(String line) {
    return line.strip().equals("...")
        ? "(?:.*\n)+"
        : Stream.of(line.split("\\.\\.\\.", -1)).map(Pattern::quote).collect(joining(".+")) + "\n";
  }
}
