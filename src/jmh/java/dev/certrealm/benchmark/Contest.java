package dev.certrealm.benchmark;

import java.util.List;
import java.util.concurrent.Callable;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * A benchmark whose contenders take JMH's iterations in turn. A shared host can halve its speed for
 * seconds on end, so only calls that are timed side by side give a ratio that repeats.
 */
@State(Scope.Benchmark)
public abstract class Contest {
  private int turn;
  private Callable<?> current;

  /** Lists them in the order of their turns. It must work before any set-up. */
  abstract List<Contender> contenders();

  @Setup(Level.Iteration)
  public void nextTurn() {
    List<Contender> all = contenders();
    current = all.get(turn++ % all.size()).call();
  }

  final Object callContender() throws Exception {
    return current.call();
  }

  record Contender(String name, Callable<?> call) {}
}
