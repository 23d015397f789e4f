package dev.certrealm.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A program that was compiled against 1.0.0 links against this build. */
class ReleasedApiTest {
  private static final Path API = Path.of("testdata/release-1.0.0/api.txt");
  private static final Path LINKAGE = Path.of("testdata/release-1.0.0/linkage.txt");

  @Test
  void everythingThatWasReleasedStillLinks() throws IOException {
    assertThat(Linkage.breaksOf(Files.readAllLines(LINKAGE), getClass().getClassLoader()))
        .as("programs compiled against 1.0.0 need these; restore them, and leave %s alone", LINKAGE)
        .isEmpty();
  }

  @Test
  void linkageHasEveryTypeAndMemberThatTheReleaseListed() throws IOException {
    List<String> guarded = new ArrayList<>();
    Linkage.parse(Files.readAllLines(LINKAGE))
        .forEach(
            (type, facts) -> {
              // The release's list leaves out the two methods that every enum has.
              long members =
                  facts.stream()
                      .filter(fact -> fact.matches("(static )?(method|field|const\\w+) .*"))
                      .filter(fact -> !fact.matches("static method value(s|Of)\\(.*"))
                      .count();
              guarded.add(type.replace("dev.certrealm.", "") + " " + members);
            });
    List<String> listed = new ArrayList<>();
    Linkage.parse(Files.readAllLines(API))
        .forEach(
            (heading, members) ->
                listed.add(
                    heading.replaceFirst(".*?(class|interface|enum) ([\\w.$]+).*", "$2")
                        + " "
                        + members.size()));

    assertThat(guarded).isNotEmpty().containsExactlyElementsOf(listed);
  }
}
