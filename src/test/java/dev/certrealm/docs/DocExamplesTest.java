package dev.certrealm.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds each Java block of the manual to a source file in this folder or in a project of src/it,
 * where it is run.
 */
class DocExamplesTest {
  private static final Path EXAMPLES = Path.of("src/test/java/dev/certrealm/docs");
  private static final Pattern JAVA_BLOCK =
      Pattern.compile("(?ms)^[ \\t]*```java\\b[^\\n]*\\n(.*?)^[ \\t]*```");

  static List<Arguments> blocks() throws IOException {
    List<Path> pages = new ArrayList<>(List.of(Path.of("README.md")));
    pages.addAll(filesIn(Path.of("docs"), ".md"));
    List<Arguments> blocks = new ArrayList<>();
    for (Path page : pages) {
      String text = Files.readString(page);
      JAVA_BLOCK
          .matcher(text)
          .results()
          .forEach(
              block ->
                  blocks.add(
                      arguments(
                          page + ":" + text.substring(0, block.start(1)).lines().count(),
                          block.group(1))));
    }
    return blocks;
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("blocks")
  void javaBlockIsPartOfAnExampleThatRuns(String place, String block) throws IOException {
    List<String> sources = new ArrayList<>();
    for (Path file : filesIn(EXAMPLES, ".java")) {
      sources.add(normalised(Files.readString(file)));
    }
    try (Stream<Path> files = Files.walk(Path.of("src/it"))) {
      for (Path file : files.filter(each -> each.toString().endsWith(".java")).toList()) {
        sources.add(normalised(Files.readString(file)));
      }
    }

    assertThat(sources)
        .withFailMessage("No file in %s has the block at %s:%n%s", EXAMPLES, place, block)
        .anyMatch(source -> source.contains(normalised(block)));
  }

  /** All white space goes, since the formatter may break a line where the page has no space. */
  private static String normalised(String code) {
    return code.replaceAll("(?m)^\\s*import .*$", "").replaceAll("\\s+", "");
  }

  private static List<Path> filesIn(Path folder, String suffix) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(suffix)).sorted().toList();
    }
  }
}
