package dev.certrealm.testing;

import static dev.certrealm.testing.PkiAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import dev.certrealm.diagnostics.Reason;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(PkiExtension.class)
class PkiExtensionTest {
  @Test
  void secondParameterIsAnUnrelatedCa(TestCa ca, TestCa stranger) {
    assertThat(ca.authenticator().authenticate(stranger.issue("CN=alice").chain()))
        .isRejectedFor(Reason.UNTRUSTED_ISSUER);
  }

  @Test
  void everyCaGoesByTheOneClock(TestCa one, TestClock clock, TestCa another) {
    assertThat(one.clock()).isSameAs(clock).isSameAs(another.clock());
  }

  @ParameterizedTest
  @ValueSource(strings = "alice")
  void parametersOfOtherTypesAreLeftToOtherResolvers(String name, TestCa ca, @TempDir Path folder) {
    assertThat(ca.issue("CN=" + name).writePem(folder.resolve("client.pem"))).isNotEmptyFile();
  }

  @Nested
  class WithSetUp {
    private static final Set<Object> SEEN = new HashSet<>();

    private List<Object> fromSetUp;

    @BeforeEach
    void setUp(TestCa ca, TestClock clock) {
      fromSetUp = List.of(ca, clock);
    }

    @RepeatedTest(2)
    void eachTestHasItsOwnAndSharesThemWithItsSetUp(TestClock clock, TestCa ca) {
      assertThat(fromSetUp).containsExactly(ca, clock);
      assertThat(SEEN).doesNotContain(ca, clock);
      SEEN.addAll(fromSetUp);
    }

    @AfterEach
    void tearDown(TestCa ca, TestClock clock) {
      assertThat(fromSetUp).containsExactly(ca, clock);
    }
  }

  @Nested
  class WithClassSetUp {
    private static TestCa shared;

    @BeforeAll
    static void setUpClass(TestCa ca) {
      shared = ca;
    }

    @RepeatedTest(2)
    void caOfTheClassServesEveryTest(TestCa ca, TestClock clock) {
      assertThat(ca).isSameAs(shared);
      assertThat(clock).isSameAs(shared.clock());
    }
  }

  @Nested
  class WithConstructor {
    private final TestCa fromConstructor;

    WithConstructor(TestCa ca) {
      this.fromConstructor = ca;
    }

    @Test
    void testGetsTheConstructorsCa(TestCa ca) {
      assertThat(ca).isSameAs(fromConstructor);
    }
  }
}
