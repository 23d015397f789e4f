package dev.certrealm.internal.input;

import static dev.certrealm.support.Failures.failureOf;
import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.support.SettingsFolder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NestingLimitTest {
  private static final String TRUST = "realms.staff.certificate_authorities";
  private static final String OVER = "limit of 64 levels";

  private SettingsFolder folder;

  @BeforeEach
  void makeFolder(@TempDir Path path) {
    folder = new SettingsFolder(path);
  }

  @ParameterizedTest
  @CsvSource({"a.yml, [, ]", "a.yml, '{\"k\": ', }", "a.json, [, ]", "a.json, '{\"k\": ', }"})
  void fileMayNestSixtyFourLevelsAndNoMore(String name, String open, String close) {
    assertThat(folder.aliceUnder(nestedFile(name, open, close, 64))).isAuthenticated();
    assertThat(folder.onlyProblemOf(nestedFile(name, open, close, 65)).message()).contains(OVER);
    assertThat(folder.onlyProblemOf(nestedFile(name, open, close, 20_000)).message())
        .contains(OVER);
  }

  @Test
  void mapMayNestSixtyFourLevelsAndNoMore() {
    assertThat(folder.aliceUnder(nestedMap(64))).isAuthenticated();
    assertThat(failureOf(() -> folder.aliceUnder(nestedMap(65)))).hasMessageContaining(OVER);
  }

  @Test
  void mapThatHoldsItselfMeetsTheLimit() {
    Map<String, Object> settings = new HashMap<>();
    settings.put("self", settings);

    assertThat(failureOf(() -> folder.aliceUnder(settings))).hasMessageContaining(OVER);
  }

  @Test
  void aliasCountsAtTheDepthWhereItIsUsed() {
    String deep = TRUST + ": ca.pem\na: &deep " + "[".repeat(63) + "]".repeat(63);

    assertThat(folder.aliceUnder(deep + "\nb: *deep")).isAuthenticated();
    assertThat(folder.onlyProblemOf(deep + "\nb: [*deep]").message()).contains(OVER);
  }

  @Test
  void aliasesThatMultiplyMeetALimit() {
    StringBuilder yaml = new StringBuilder("a0: &a0 x\n");
    for (int i = 1; i < 40; i++) {
      yaml.append("a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1));
    }

    assertThat(folder.onlyProblemOf(yaml.toString()).message()).contains("aliases expand past");
  }

  @Test
  void referencesMayNestSixtyFourLevelsAndNoMore() {
    assertThat(folder.aliceUnder(nestedReference(64))).isAuthenticated();
    assertThat(folder.onlyProblemOf(nestedReference(65)).message()).contains(OVER);
  }

  private Path nestedFile(String name, String open, String close, int levels) {
    String nest = open.repeat(levels - 1) + "1" + close.repeat(levels - 1);
    return folder.write(name, "{\"%s\": \"ca.pem\", \"other\": %s}".formatted(TRUST, nest));
  }

  private static Map<String, ?> nestedMap(int levels) {
    Object nest = 1;
    for (int level = 1; level < levels; level++) {
      nest = Map.of("k", nest);
    }
    return Map.of(TRUST, "ca.pem", "other", nest);
  }

  private static String nestedReference(int levels) {
    return TRUST + ": " + "${UNSET:".repeat(levels) + "ca.pem" + "}".repeat(levels);
  }
}
