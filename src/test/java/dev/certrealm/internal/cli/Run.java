package dev.certrealm.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** One run of the command line, with {@code \n} for line ends. */
record Run(int status, String out, String err) {
  static Run of(Object... words) {
    return withInput(new byte[0], words);
  }

  /** Runs it with this on standard input, no variables, and nobody to ask. */
  static Run withInput(byte[] input, Object... words) {
    return at(
        new Terminal(new ByteArrayInputStream(input), Map.of(), question -> Optional.empty()),
        words);
  }

  static Run at(Terminal terminal, Object... words) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.commandLine(terminal)
            .setOut(new PrintWriter(out))
            .setErr(new PrintWriter(err))
            .execute(Arrays.stream(words).map(String::valueOf).toArray(String[]::new));
    return new Run(status, textOf(out), textOf(err));
  }

  /**
   * Parses the output as YAML 1.2, of which JSON is a part, so as not to use the code under test.
   */
  Map<String, Object> json() {
    assertThat(out).hasLineCount(1).startsWith("{\"").endsWith("}\n");
    Map<String, Object> fields = new LinkedHashMap<>();
    Object parsed = new Load(LoadSettings.builder().build()).loadFromString(out);
    ((Map<?, ?>) parsed).forEach((key, value) -> fields.put((String) key, value));
    return fields;
  }

  /** Requires status 2, and an explanation on standard error with no stack trace. */
  void assertMistake(String... explanation) {
    assertThat(status).isEqualTo(2);
    assertThat(err).contains(explanation).doesNotContain("\tat ", "java.lang.", "dev.certrealm.");
  }

  private static String textOf(StringWriter writer) {
    return writer.toString().replace(System.lineSeparator(), "\n");
  }
}
