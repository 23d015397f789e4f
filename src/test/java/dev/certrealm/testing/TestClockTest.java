package dev.certrealm.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TestClockTest {
  private final TestClock clock = TestClock.at(Instant.EPOCH);

  @Test
  void clockMovesOnlyAsTold() {
    assertThat(clock.instant()).isEqualTo(Instant.EPOCH);

    clock.advance(Duration.ofSeconds(90));
    clock.advance(Duration.ofSeconds(-30));
    assertThat(clock.instant()).isEqualTo(Instant.ofEpochSecond(60));

    clock.set(Instant.ofEpochSecond(7));
    assertThat(clock).hasToString("TestClock[1970-01-01T00:00:07Z]");
  }

  @Test
  void newClockIsAtAWholeSecondInUtc() {
    TestClock present = TestClock.create();

    assertThat(present.instant().get(ChronoField.NANO_OF_SECOND)).isZero();
    assertThat(present.getZone()).isEqualTo(ZoneOffset.UTC);
  }

  @Test
  void viewInAnotherZoneMovesWithTheClock() {
    TestClock view = clock.withZone(ZoneOffset.ofHours(9));

    clock.advance(Duration.ofDays(1));

    assertThat(view.instant()).isEqualTo(clock.instant());
    assertThat(view.getZone()).isEqualTo(ZoneOffset.ofHours(9));
  }

  @Test
  void stepsFromSeveralThreadsAllCount() {
    IntStream.range(0, 10_000).parallel().forEach(i -> clock.advance(Duration.ofSeconds(1)));

    assertThat(clock.instant()).isEqualTo(Instant.ofEpochSecond(10_000));
  }
}
