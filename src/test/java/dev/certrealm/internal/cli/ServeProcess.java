package dev.certrealm.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The {@code serve} command in a JVM of its own, as it sets system properties. */
final class ServeProcess implements AutoCloseable {
  private final Process process;
  private final URI address;

  ServeProcess(Path settings) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());

    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of("serve", "--port", "0", "--config", settings.toString()));
    Path log = settings.resolveSibling("serve.log");
    process = new ProcessBuilder(command).redirectError(log.toFile()).start();
    String line = process.inputReader(UTF_8).readLine();
    assertThat(line).as(Files.readString(log)).startsWith("Listening on ");
    address = URI.create(line.substring("Listening on ".length()));
  }

  URI address() {
    return address;
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
