package dev.certrealm.internal.roles;

import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.internal.cert.StringPrep;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Two names that an exclusion tells apart must never get each other's roles. */
class StricterEqualityTest {
  @Test
  void noChangeOfCaseThatRolesIgnoreMakesAnotherNameOnAPath() {
    List<String> cased =
        IntStream.rangeClosed(0, Character.MAX_CODE_POINT)
            .filter(
                each -> Character.toLowerCase(each) != each || Character.toUpperCase(each) != each)
            // Between a letter and an accent, where normalisation could move it.
            .mapToObj(each -> "a" + Character.toString(each) + "\u0301")
            .toList();

    assertThat(cased)
        .hasSizeGreaterThan(2000)
        .allSatisfy(
            text ->
                assertThat(StringPrep.prepare(text))
                    .isEqualTo(StringPrep.prepare(LetterCase.lower(text)))
                    .isEqualTo(StringPrep.prepare(LetterCase.upper(text))));
  }
}
