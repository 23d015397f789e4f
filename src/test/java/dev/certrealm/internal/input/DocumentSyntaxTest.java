package dev.certrealm.internal.input;

import static dev.certrealm.support.Failures.traceOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.certrealm.support.Failures;
import dev.certrealm.support.SettingsFolder;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class DocumentSyntaxTest {
  private static final String SECRET = "hunter2";

  static Stream<Arguments> slips() {
    return Stream.of(
        arguments("a.yml", "a:\n\tb: hunter2\n", "line 2: a tab"),
        arguments("a.yml", "a: 1\nb: 'hunter2\nc: 3\n", "line 2: a quote is never closed"),
        arguments("a.yml", "a: 1\nb: \"hunter2\\d\"\n", "line 2: a backslash inside double quotes"),
        arguments("a.yml", "a: 1\nb: [hunter2\nc: 3\n", "line 2: a list or map in brackets"),
        arguments("a.yml", "a: 1\nb:hunter2\nc: 3\n", "line 2: a key has no ': ' after it"),
        arguments("a.yml", "a:\n    b: hunter2\n  c: 3\n", "line 3: this is not valid YAML"),
        arguments("a.yml", "a: 1\nb: *hunter2\n", "line 2: a value starts with '*'"),
        arguments("a.yml", "a: 1\nb: !hunter2\n", "line 2: a value starts with '!'"),
        arguments("a.yml", "a: 1\nb: hunter2\u0007\n", "line 2: a control character"),
        arguments("a.yml", "a: 1\n[hunter2]: 2\n", "line 2: a key is not plain text"),
        arguments("a.yml", "a: 1\n---\nb: hunter2\n", "line 3: a second YAML document"),
        arguments("a.yml", "a=1\nb=hunter2\n", "needs a name that ends in .properties"),
        arguments("a.yml", "- hunter2\n", "it holds no keys with values"),
        arguments("a.json", "{\n\"a\": hunter2}", "line 2, column"),
        arguments("a.json", "{\"a\": \"hunter2\",\n}", "this is not valid JSON"),
        arguments("a.json", "{\"a\": \"hunter2\"", "the JSON ends too early"),
        arguments("a.json", "{}\n{\"a\": \"hunter2\"}", "line 2: more follows"),
        arguments("a.json", "", "it is empty"));
  }

  @ParameterizedTest(name = "{0}: {2}")
  @MethodSource("slips")
  void slipIsExplainedWithoutQuotingTheFile(
      String name, String text, String explanation, @TempDir Path path) {
    SettingsFolder folder = new SettingsFolder(path);
    Path file = folder.write(name, text);

    Throwable failure = Failures.failureOf(() -> folder.loader().load(file));

    assertThat(failure).hasMessageContainingAll("1 problem in " + file, explanation);
    assertThat(traceOf(failure)).doesNotContain(SECRET);
  }
}
