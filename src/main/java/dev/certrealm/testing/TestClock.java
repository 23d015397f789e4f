package dev.certrealm.testing;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;

/** A clock that stands still until a test moves it. Thread-safe. */
public final class TestClock extends Clock {
  private final AtomicReference<Instant> time;
  private final ZoneId zone;

  private TestClock(AtomicReference<Instant> time, ZoneId zone) {
    this.time = time;
    this.zone = zone;
  }

  /** Returns a clock at the present second, so that other programs accept what a test issues. */
  public static TestClock create() {
    return at(Instant.now().truncatedTo(ChronoUnit.SECONDS));
  }

  /** Returns a clock at the given time, in UTC. */
  public static TestClock at(Instant time) {
    return new TestClock(new AtomicReference<>(Objects.requireNonNull(time)), ZoneOffset.UTC);
  }

  /** Moves the clock on, or back by a negative amount. */
  public void advance(Duration amount) {
    time.updateAndGet(now -> now.plus(amount));
  }

  /** Moves the clock to the given time. */
  public void set(Instant newTime) {
    time.set(Objects.requireNonNull(newTime));
  }

  @Override
  public Instant instant() {
    return Objects.requireNonNull(time.get());
  }

  @Override
  public ZoneId getZone() {
    return zone;
  }

  /** Returns a view in another zone, which moves with this clock. */
  @Override
  public TestClock withZone(ZoneId otherZone) {
    return new TestClock(time, Objects.requireNonNull(otherZone));
  }

  @Override
  public String toString() {
    return "TestClock[" + instant() + "]";
  }
}
