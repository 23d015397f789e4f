package dev.certrealm.docs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.diagnostics.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ManualTest {
  private static final Pattern LINK = Pattern.compile("\\]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");

  @Test
  void everyReasonHasARow() throws IOException {
    assertThat(Files.readString(Path.of("docs/reasons.md")))
        .contains(Stream.of(Reason.values()).map(reason -> "\n| `" + reason + "` | ").toList());
  }

  @Test
  void readmeListsEveryPage() throws IOException {
    assertThat(Files.readString(Path.of("README.md")))
        .contains(pages().stream().map(page -> "(docs/" + page.getFileName() + ")").toList());
  }

  @Test
  void everyLinkLeadsToAFileAndItsHeading() throws IOException {
    for (Path page : Stream.concat(pages().stream(), Stream.of(Path.of("README.md"))).toList()) {
      for (Matcher link = LINK.matcher(Files.readString(page)); link.find(); ) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertThat(target).as("a link in %s", page).exists();
        if (link.group(2) != null) {
          assertThat(anchorsIn(target)).as("%s in %s", link.group(), page).contains(link.group(2));
        }
      }
    }
  }

  private static List<String> anchorsIn(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.matches("#+ .*"))
        .map(
            line -> line.replaceAll("^#+ |[^\\w -]", "").replace(' ', '-').toLowerCase(Locale.ROOT))
        .toList();
  }

  private static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("docs"))) {
      return files.toList();
    }
  }
}
